package dev.kyjvm.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.Options;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fixed addresses, and the resolver that an engine is handed. No name here reaches the JVM's resolver. */
class ResolversTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final Dns ELSEWHERE = host -> List.of(LOOPBACK);

    @ParameterizedTest
    @ValueSource(strings = {"bücher.test", "BÜCHER.Test", "xn--bcher-kva.test", "bücher.test.", "ｂücher。test"})
    void aFixedHostMatchesInAnySpelling(String spelling) throws Exception {
        List<InetAddress> fixed = List.of(InetAddress.getByName("127.0.0.2"), InetAddress.getByName("fd00::7"));
        Dns dns = ELSEWHERE.withFixed(spelling, "127.0.0.2", "[fd00::7]");
        assertEquals(fixed, dns.lookUp("xn--bcher-kva.test"));
        assertEquals(fixed, dns.lookUp(spelling));
        assertEquals(List.of(LOOPBACK), dns.lookUp("www.xn--bcher-kva.test"));
        assertNotNull(handedOver(Dns.fixed("bücher.test", LOOPBACK), "http://" + spelling));
    }

    @Test
    void equalFixedAddressesMakeEqualResolvers() throws Exception {
        Dns one = Dns.fixed("b.test", "127.0.0.9").withFixed("a.test", "0::1").withFixed("B.test.", "127.0.0.1");
        Dns other = Dns.fixed("a.test", "::1").withFixed("b.test", LOOPBACK);
        assertEquals(one, other);
        assertEquals(one.hashCode(), other.hashCode());
        assertEquals("Dns.system().withFixed(a.test, ::1).withFixed(b.test, 127.0.0.1)", one.toString());
        assertNotEquals(Dns.fixed("a.test", LOOPBACK), ELSEWHERE.withFixed("a.test", LOOPBACK));
        assertNotEquals(Dns.fixed("a.test", "::1", "127.0.0.1"), Dns.fixed("a.test", "127.0.0.1", "::1"));
        assertNotEquals(Dns.fixed("a.test", linkLocal(1)), Dns.fixed("a.test", linkLocal(2)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "a.test:443", "*.a.test", "a.test/x", "a b", "127.0.0.1", "::1", "https://a.test"})
    void onlyANameTakesFixedAddresses(String host) {
        Exception error = assertThrows(IllegalArgumentException.class, () -> Dns.fixed(host, LOOPBACK));
        assertTrue(error.toString().contains("Fixed addresses are for a host name"), error.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "localhost", "127.1", "127.0.0.01", "127.0.0.1:80", "127.0.0.0/8", "fe80::1%1"})
    void aFixedAddressIsOneLiteral(String address) {
        Exception error = assertThrows(IllegalArgumentException.class, () -> Dns.fixed("a.test", address));
        assertTrue(error.toString().contains("Expected one IP address"), error.toString());
    }

    @Test
    void aHostNeedsAnAddress() {
        assertThrows(IllegalArgumentException.class, () -> Dns.fixed("a.test", new String[0]));
    }

    @Test
    void anEngineKeepsItsOwnResolverWhereTheOptionSaysNothing() {
        assertNull(handedOver(Dns.system(), "http://a.test"));
        assertNull(handedOver(Dns.fixed("a.test", LOOPBACK), "http://b.test"));
        assertNull(handedOver(ELSEWHERE, "http://127.0.0.1"));
        assertNotNull(handedOver(ELSEWHERE.withFixed("a.test", LOOPBACK), "http://b.test"));
    }

    @Test
    void anEngineGetsAddressesWithTheHostsNameAndTheirZone() throws Exception {
        Dns rules = Objects.requireNonNull(handedOver(Dns.fixed("a.test", linkLocal(7), LOOPBACK), "http://a.test"));
        assertEquals(
                "[a.test/fe80:0:0:0:0:0:0:1%7, a.test/127.0.0.1]",
                rules.lookUp("a.test").toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://[fe80::1%1]/", "http://[fe80::1%25lo]/"})
    void aUrlCannotHaveAZone(String url) {
        assertThrows(IllegalArgumentException.class, () -> Url.parse(url));
    }

    private static @Nullable Dns handedOver(Dns dns, String url) {
        Options options = Options.builder().dns(dns).build();
        return EngineRequest.of(Request.of("GET", Url.parse(url)), null, -1, options)
                .dns();
    }

    private static InetAddress linkLocal(int zone) throws UnknownHostException {
        return Inet6Address.getByAddress(
                "other.test", InetAddress.getByName("fe80::1").getAddress(), zone);
    }
}
