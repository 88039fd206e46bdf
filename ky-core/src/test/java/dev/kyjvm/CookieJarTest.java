package dev.kyjvm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.kyjvm.http.Url;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CookieJarTest {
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
        http://a.test|novalue|http://a.test|false
        http://a.test|k=é|http://a.test|false
        """)
    void sendsACookieOnlyWhereItBelongs(String from, String setCookie, String to, boolean sent) {
        jar.add(Url.parse(from), setCookie);
        assertEquals(sent, !jar.cookiesFor(Url.parse(to)).isEmpty());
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
}
