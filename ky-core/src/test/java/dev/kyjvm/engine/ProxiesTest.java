package dev.kyjvm.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.http.Url;
import java.util.Base64;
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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "localhost;.corp.test",
                "localhost; <local>; *.corp.test;",
                "\"localhost,corp.test\"",
                "'localhost', 'corp.test'",
                "localhost|*.corp.test"
            })
    void noProxyMayHaveQuotesAndOtherSeparators(String noProxy) {
        Proxies proxies = Proxies.fromEnvironment(Map.of("all_proxy", "p.test:1", "no_proxy", noProxy));
        assertNull(proxies.select(Url.parse("http://localhost")));
        assertNull(proxies.select(Url.parse("https://a.corp.test")));
        assertEquals("http://p.test:1", String.valueOf(proxies.select(Url.parse("https://other.test"))));
    }

    @Test
    void anExceptionMayBeAListButARulesPatternMayNot() {
        assertNull(Proxies.of("p.test:1").withExceptions("a.test;b.test").select(Url.parse("http://b.test")));
        assertEquals(
                "A host pattern is neither a list nor quoted, so it cannot hold ;",
                assertThrows(
                                IllegalArgumentException.class,
                                () -> Proxies.none().withHost("a.test;b.test", "p.test"))
                        .getMessage());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        "http://ada:pw@p.test:1"|ada:pw
        ' ada:it's@p.test:1/ '|ada:it's
        http://CORP\\ada:p\\w@p.test:1|CORP\\ada:p\\w
        "CORP\\ada:p@w;@p.test:1"|CORP\\ada:p@w;
        http://CORP%5Cada:pw@p.test:1|CORP\\ada:pw
        """)
    void aVariableMayHaveQuotesAndAWindowsDomain(String variable, String credentials) {
        ProxyServer server =
                Proxies.fromEnvironment(Map.of("http_proxy", variable)).select(Url.parse("http://x"));
        assertEquals("http://p.test:1", String.valueOf(server));
        assertEquals(
                "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)), server.authorization());
    }

    @Test
    void emptyQuotesLeaveAVariableUnset() {
        Proxies proxies = Proxies.fromEnvironment(Map.of("http_proxy", "\"\"", "all_proxy", "p:2"));
        assertEquals("http://p:2", String.valueOf(proxies.select(Url.parse("http://x"))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        "http://u:hunter2@p:1|starts with the quote "
        “http://u:hunter2@p:1”|starts with the quote “
        http://u:hunter2@p:1'|remove the '
        http://u:hunter2#@p:1|has # before its @: write that as %23
        http://CORP/u:hunter2@p:1|has / before its @: write that as %2F
        http://u:1?hunter2@p:1|has ? before its @: write that as %3F
        http://u:hunter2@p:1;q:2|remove the ;
        http://u:hunter2@p,q|remove the ,
        http://u:hunter2@p:1 # office|remove the space
        http=p:1;https=p:2|remove the =
        """)
    void anAmbiguousVariableIsRefusedByItsCharacter(String variable, String complaint) {
        IllegalArgumentException error = assertThrows(
                IllegalArgumentException.class, () -> Proxies.fromEnvironment(Map.of("https_proxy", variable)));
        assertTrue(error.getMessage().startsWith("https_proxy: "), error.getMessage());
        assertTrue(error.getMessage().contains(complaint), error.getMessage());
        assertFalse((error.getMessage() + error.getCause()).contains("hunter2"));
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
