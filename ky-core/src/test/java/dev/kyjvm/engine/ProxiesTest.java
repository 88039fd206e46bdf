package dev.kyjvm.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.http.Url;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProxiesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        *|http://a.test|true
        a.test|http://A.test.|true
        x, .a.test y|https://b.a.test|true
        *.A.test|http://a.test|true
        a.test|http://ba.test|false
        a.test:8080|http://a.test|false
        a.test:443|https://a.test|true
        bücher.test|http://xn--bcher-kva.test|true
        10.0.0.0/9|http://10.127.0.1|true
        10.0.0.0/9|http://10.128.0.1|false
        <local>,10.*,169.254/16|http://169.254.1.1|true
        0.1|http://10.0.0.1|false
        0:0::1|http://[::1]|true
        [::1]:81|http://[::1]|false
        fd00::/8|http://[fd12::1]|true
        0.0.0.0/0|http://[::1]|false
        """)
    void noProxyNamesTheDirectHosts(String noProxy, String url, boolean direct) {
        Proxies proxies = Proxies.fromEnvironment(Map.of("ALL_PROXY", "p.test:3128", "NO_PROXY", noProxy));
        assertEquals(direct, proxies.select(Url.parse(url)) == null);
    }

    @Test
    void theSchemesOwnVariableWinsAndLowerCaseOverUpper() {
        Proxies proxies = Proxies.fromEnvironment(
                Map.of("http_proxy", "http://u:p@a:1/", "HTTP_PROXY", "b:2", "all_proxy", "socks5h://c"));
        assertEquals("http://a:1", String.valueOf(proxies.select(Url.parse("http://x"))));
        assertEquals("socks5://c:1080", String.valueOf(proxies.select(Url.parse("https://x"))));
    }

    @Test
    void aRequestHeaderCannotSetTheProxyUnderCgi() {
        Proxies proxies =
                Proxies.fromEnvironment(Map.of("HTTP_PROXY", "evil:1", "REQUEST_METHOD", "GET", "all_proxy", "p:2"));
        assertEquals("http://p:2", String.valueOf(proxies.select(Url.parse("http://x"))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"https://u:hunter2@p", "http://u:hunter2/x@p", "http://u:1/hunter2@p", "socks5://u:hunter2@p", ""
            })
    void refusesAProxyThatItCannotUseWithoutQuotingIt(String proxy) {
        assertFalse(assertThrows(IllegalArgumentException.class, () -> Proxies.of(proxy))
                .getMessage()
                .contains("hunter2"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.0.0.0/33", "a.test/8", "http://a.test", "a*.test"})
    void refusesAMalformedPattern(String pattern) {
        assertThrows(IllegalArgumentException.class, () -> Proxies.none().withExceptions(pattern));
    }
}
