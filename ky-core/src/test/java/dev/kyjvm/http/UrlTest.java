package dev.kyjvm.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UrlTest {
    private static final Url BASE = Url.parse("https://shop.test/a/b?q=1#top");

    @ParameterizedTest
    @CsvSource({
        "'', https://shop.test/a/b?q=1",
        "c, https://shop.test/a/c",
        "../../%2E/c/.., https://shop.test/",
        "?x=a b%zz, https://shop.test/a/b?x=a%20b%zz",
        "\\\\other.test\\é, https://other.test/%C3%A9",
        "https:c, https://shop.test/a/c",
        "HTTP:Other.test:80, http://other.test/",
        "//a@b:c:d@other.test:0444, https://a%40b:c%3Ad@other.test:444/",
    })
    void resolvesAsABrowserDoes(String reference, String expected) {
        assertEquals(expected, BASE.resolve(reference).toString());
    }

    @ParameterizedTest
    @CsvSource({
        "0xC0.02.513, 192.2.2.1",
        "[2001:DB8:0:0:1:0:0:0], [2001:db8:0:0:1::]",
        "[::ffff:192.0.2.1], [::ffff:c000:201]",
        "BÜCHER.test, xn--bcher-kva.test",
        "straße.test, xn--strae-oqa.test",
        "βόλος.test, xn--nxasmm1c.test",
        "💩.test, xn--ls8h.test",
        "ｓｈｏｐ。test, shop.test",
    })
    void givesAHostOneSpelling(String host, String expected) {
        assertEquals(expected, BASE.withHost(host).host());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "a b",
                "a:1",
                "a/b",
                "1.2.3.256",
                "a.09",
                "[1::2::3]",
                "[::1%25eth0]",
                "a%E2%80%8Db.test",
                "a⒈test",
                "a%D7%90.test",
                "%CC%81a.test",
                "%F1%90%80%80.test",
                "a／b.test",
                "xn--é.test",
            })
    void refusesAHostItCannotBeSureOf(String host) {
        assertThrows(IllegalArgumentException.class, () -> BASE.withHost(host));
    }

    @ParameterizedTest
    @ValueSource(strings = {"secret:x@h", "/p?k=secret", "http://u:secret/@h", "http://secret@", "http://secret^/@h"})
    void keepsTheInputOutOfItsErrors(String input) {
        Exception refusal = assertThrows(IllegalArgumentException.class, () -> Url.parse(input));
        assertFalse(refusal.toString().contains("secret"));
    }

    @Test
    void redactsWhateverMayBeSecret() {
        Url url = Url.parse("https://ada:pw@shop.test:8443/p?key=1&token&&dG9rZW4=#access");
        assertEquals("https://***@shop.test:8443/p?key=***&***&&***#***", url.redacted());
        assertEquals("https://shop.test/", Url.parse("https://shop.test").redacted());
    }

    @Test
    void editsSearchParamsWithoutTouchingTheRest() {
        Url url = BASE.withQuery("a+b=1&x=%7e,%&&flag&a%20b=2");
        assertEquals(List.of("1", "2"), url.searchParams("a b"));
        assertEquals("", url.searchParam("flag"));
        assertNull(url.searchParam("absent"));
        assertEquals("x=%7e,%&&flag", url.withoutSearchParam("a b").query());
        assertEquals(
                "/a/b?q=1&k+%26=%C3%A9%2B",
                BASE.withAddedSearchParam("k &", "é+").target());
        assertEquals("/a/b", BASE.withoutSearchParam("q").target());
    }

    @Test
    void keepsEachSetterInsideItsComponent() {
        Url url = BASE.withUserInfo("a@b", "5%41")
                .withPath("x/../y?#")
                .withQuery("#\r\n")
                .withFragment(null);
        assertEquals("https://a%40b:5%2541@shop.test/y%3F%23?%23%0D%0A", url.toString());
        assertEquals(url, Url.parse(url.toString()));
        assertEquals("", url.withoutUserInfo().password());
    }

    @Test
    void leavesOutTheDefaultPort() {
        assertEquals(BASE, BASE.withPort(443));
        assertEquals(80, BASE.withScheme("HTTP").port());
        assertEquals("http://shop.test", BASE.withPort(80).withScheme("http").origin());
        assertThrows(IllegalArgumentException.class, () -> BASE.withPort(65_536));
        assertThrows(IllegalArgumentException.class, () -> BASE.withScheme("ftp"));
    }

    @Test
    @Timeout(30)
    void copesWithVeryLongInput() {
        int count = 500_000;
        assertEquals(
                "/a/", BASE.resolve("x/".repeat(count) + "../".repeat(count)).path());
        assertEquals("h", BASE.resolve("//" + "@:".repeat(count) + "@h").host());
        assertThrows(IllegalArgumentException.class, () -> BASE.withHost("a" + "%CC%81%CC%A3".repeat(count)));
    }

    @Test
    void aSearchParamReplacesThoseOfItsName() {
        assertEquals(
                "a=%7e&page=3",
                Url.parse("http://x/?page=1&a=%7e&page=2")
                        .withSearchParam("page", "3")
                        .query());
    }
}
