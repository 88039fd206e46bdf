package dev.kyjvm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.http.Url;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CookieJarTest {
    private static final Url SITE = Url.parse("https://a.test");

    private final CookieJar jar = CookieJar.create(Clock.fixed(Instant.parse("2026-06-01T00:00:00Z"), ZoneOffset.UTC));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        http://a.test|k=v|http://a.test:81/x|true
        http://a.test|k=v|http://b.a.test|false
        http://b.a.test|k=v; Domain=.A.test|http://c.a.test|true
        http://a.test|k=v; Domain=b.test|http://b.test|false
        http://a.test|k=v; Domain=b.a.test|http://b.a.test|false
        http://ba.test|k=v; Domain=a.test|http://a.test|false
        http://a.co.uk|k=v; Domain=co.uk|http://a.co.uk|false
        http://a.co.uk.|k=v; Domain=co.uk.|http://b.co.uk.|false
        http://a.github.io|k=v; Domain=github.io|http://b.github.io|false
        http://github.io|k=v; Domain=github.io|http://github.io|true
        http://github.io|k=v; Domain=github.io|http://b.github.io|false
        http://a.b.ck|k=v; Domain=b.ck|http://c.b.ck|false
        http://a.www.ck|k=v; Domain=www.ck|http://b.www.ck|true
        http://a.s3.amazonaws.com|k=v; Domain=amazonaws.com|http://b.s3.amazonaws.com|false
        http://a.xn--55qx5d.cn|k=v; Domain=xn--55qx5d.cn|http://b.xn--55qx5d.cn|false
        http://10.0.0.1|k=v; Domain=0.0.1|http://10.0.0.1|false
        http://a.test/x/y|k=v|http://a.test/x/z|true
        http://a.test/x/y|k=v; Path=no|http://a.test/xy|false
        https://a.test|k=v; Secure|http://a.test|false
        http://a.test|k=v; Secure|https://a.test|false
        https://a.test|__Host-k=v; Secure; Path=/|https://a.test|true
        https://a.test|__Host-k=v; Secure; Path=/; Domain=a.test|https://a.test|false
        https://a.test|__secure-k=v|https://a.test|false
        http://a.test|k=v; Expires=Sun, 31-May-26 23:59:59 GMT|http://a.test|false
        http://a.test|k=v; Expires=Jun 1 0:0:1 2026|http://a.test|true
        http://a.test|k=v; Expires=30 Feb 1999 00:00:00|http://a.test|true
        http://a.test|k=v; Max-Age=99999999999999999999; Expires=1 Jan 1999 00:00:00|http://a.test|true
        http://a.test|k=v; Max-Age=-1; Max-Age=x|http://a.test|false
        http://a.test|noname|http://a.test|true
        http://a.test|=; Path=/|http://a.test|false
        https://a.test|=__Host-k=v; Secure; Path=/|https://a.test|false
        https://a.test|__SECURE-k; Secure|https://a.test|false
        https://a.test|__Host-k=v; Secure|https://a.test|false
        https://a.test|__Host-k=v; Secure; Path=|https://a.test|true
        https://a.test/x/y|__Host-k=v; Secure; Path=|https://a.test/x/y|false
        http://localhost|__Host-k=v; Secure; Path=/; Domain=localhost|http://localhost|true
        http://a.test|k=v; Domain=b.test; Domain=|http://a.test|true
        http://a.test|k=v; Domain=a.test; Domain=.|http://b.a.test|false
        http://k.test|k=v; Domain=\u212A.test|http://k.test|false
        http://10.0.0.1|k=v; Domain=10.0.0.1|http://10.0.0.1|true
        http://a_b.test|k=v|http://a_b.test|true
        https://a.test|k=v; SameSite=none|https://a.test|false
        https://a.test|k=v; SameSite=None; Secure|https://a.test|true
        http://a.test|k=v; SameSite=None; SameSite=other|http://a.test|true
        http://a.test|k=v; SameSite=Strict; HttpOnly|http://a.test|true
        """)
    void sendsACookieOnlyWhereItBelongs(String from, String setCookie, String to, boolean sent) {
        jar.add(Url.parse(from), setCookie);
        assertEquals(sent, !jar.cookiesFor(Url.parse(to)).isEmpty());
    }

    @ParameterizedTest
    @CsvSource({
        "localhost, true",
        "LOCALHOST., true",
        "app.localhost, true",
        "127.0.0.1, true",
        "127.9.8.7, true",
        "[0:0:0:0:0:0:0:1], true",
        "localhost.test, false",
        "notlocalhost, false",
        "127.0.0.1.test, false",
        "128.0.0.1, false",
        "[::2], false",
    })
    void plainHttpIsSecureOnlyOnThisMachine(String host, boolean secure) {
        Url url = Url.parse("http://" + host);
        jar.add(Url.parse("https://" + host), "a=1; Secure");
        assertEquals(secure, !jar.cookiesFor(url).isEmpty());
        assertEquals(secure, jar.add(url, "__Host-b=1; Secure; Path=/"));
        assertEquals(secure, jar.add(url, "a=2"));
    }

    @Test
    void aHostOnlyCookieAndADomainCookieAreTwo() {
        List.of("k=host", "k=domain; Domain=a.test", "k=host2").forEach(line -> jar.add(SITE, line));
        assertEquals("[k=host2, k=domain]", jar.cookiesFor(SITE).toString());
        assertEquals("[k=domain]", jar.cookiesFor(Url.parse("https://b.a.test")).toString());
        jar.add(SITE, "k=; Max-Age=0");
        assertEquals("[k=domain]", jar.cookiesFor(SITE).toString());
    }

    @Test
    void keepsCharactersBeyondAsciiAsTheyAre() {
        String text = "\u0085\u0080é \t€\u2028\u00A0";
        jar.add(SITE, " " + text + " =\t" + text + " ; Path=/");
        assertEquals(List.of(Map.entry(text, text)), jar.cookiesFor(SITE));
    }

    @Test
    void refusesAControlCharacterAnywhere() {
        for (String line : List.of("k=v\0", "k\177=v", "k=v; other=\r", "k=v;\n")) {
            assertFalse(jar.add(SITE, line), line);
        }
    }

    @Test
    void refusesALongCookieAndSkipsALongAttribute() {
        assertFalse(jar.add(SITE, "k=" + "v".repeat(4096)));
        assertTrue(jar.add(SITE, "k = " + "v".repeat(4095) + "; Path=/" + "p".repeat(1023)));
        jar.add(SITE, "a=1; Path=/; Path=/" + "p".repeat(1024) + "; Domain=" + "d".repeat(1025));
        assertEquals("[a=1]", jar.cookiesFor(SITE).toString());
    }

    @Test
    void onlyASessionCookieOutlives400Days() {
        MovingClock clock = new MovingClock();
        CookieJar aging = CookieJar.create(clock);
        List.of("a=1; Max-Age=99999999999", "b=1; Expires=1 Jan 2999 0:0:0", "c=1", "d=1; Max-Age=5")
                .forEach(line -> aging.add(SITE, line));
        clock.now = clock.now.plus(Duration.ofDays(400)).minusSeconds(1);
        assertEquals("[a=1, b=1, c=1]", aging.cookiesFor(SITE).toString());
        clock.now = clock.now.plusSeconds(1);
        assertEquals("[c=1]", aging.cookiesFor(SITE).toString());
    }

    @Test
    void ordersByPathThenByCreationAndReplacesInPlace() {
        Url url = Url.parse("http://a.test/x/y");
        List.of("a=1; Path=/", "b=1; Path=/", "c=1", "d=1", "a=2; Path=/", "d=; Max-Age=0")
                .forEach(line -> jar.add(url, line));
        assertEquals("[c=1, a=2, b=1]", jar.cookiesFor(url).toString());
    }

    @Test
    void plainHttpCannotReplaceASecureCookie() {
        jar.add(Url.parse("https://a.test"), "k=safe; Secure");
        assertFalse(jar.add(Url.parse("http://b.a.test"), "k=forged; Domain=a.test"));
        assertFalse(jar.add(Url.parse("http://a.test"), "k=; Max-Age=0"));
        jar.add(SITE, "deep=safe; Secure; Path=/login");
        assertFalse(jar.add(Url.parse("http://a.test"), "deep=forged; Path=/login/en"));
        assertTrue(jar.add(Url.parse("http://a.test"), "deep=other; Path=/"));
    }

    @Test
    void aFullDomainKeepsItsSecureAndItsRecentlyUsedCookies() {
        jar.add(SITE, "secure=1; Secure; Path=/secure");
        jar.add(SITE, "used=1; Path=/used");
        jar.add(SITE, "idle=1; Path=/idle");
        for (int i = 0; i < 178; i++) {
            jar.cookiesFor(Url.parse("https://a.test/used"));
            jar.add(SITE, "k" + i + "=v; Path=/other");
        }
        assertEquals(
                List.of(1, 1, 0),
                Stream.of("secure", "used", "idle")
                        .map(path -> jar.cookiesFor(Url.parse("https://a.test/" + path))
                                .size())
                        .toList());
    }

    @Test
    void aFullJarDropsTheLeastRecentlyUsed() {
        for (int i = 0; i < 3000; i++) {
            jar.add(Url.parse("https://h" + i + ".test"), "k=v; Secure");
        }
        jar.cookiesFor(Url.parse("https://h0.test"));
        jar.add(SITE, "k=v");
        assertEquals(
                List.of(1, 0, 1, 1),
                Stream.of("h0", "h1", "h2", "a")
                        .map(host -> jar.cookiesFor(Url.parse("https://" + host + ".test"))
                                .size())
                        .toList());
    }

    @Test
    void dropsTheOldestPastItsLimit() {
        Url url = Url.parse("http://a.test");
        for (int i = 0; i < 200; i++) {
            jar.add(url, "k" + i + "=v");
        }
        assertEquals(180, jar.cookiesFor(url).size());
        assertEquals("k20", jar.cookiesFor(url).get(0).getKey());
    }

    private static final class MovingClock extends Clock {
        Instant now = Instant.parse("2026-06-01T00:00:00Z");

        @Override
        public Instant instant() {
            return now;
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return fixed(now, zone);
        }
    }
}
