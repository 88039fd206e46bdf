package dev.kyjvm.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every address here is a literal that is only classified. Nothing is looked up or connected to. */
class AddressesTest {
    private static final Addresses PUBLIC = Addresses.publicOnly();

    @ParameterizedTest
    @CsvSource(textBlock = """
        9.255.255.255, 10.0.0.0, 10.255.255.255, 11.0.0.0
        100.63.255.255, 100.64.0.0, 100.127.255.255, 100.128.0.0
        126.255.255.255, 127.0.0.0, 127.255.255.255, 128.0.0.0
        168.63.129.15, 168.63.129.16, 168.63.129.16, 168.63.129.17
        169.253.255.255, 169.254.0.0, 169.254.255.255, 169.255.0.0
        172.15.255.255, 172.16.0.0, 172.31.255.255, 172.32.0.0
        191.255.255.255, 192.0.0.0, 192.0.0.255, 192.0.1.0
        192.0.1.255, 192.0.2.0, 192.0.2.255, 192.0.3.0
        192.88.98.255, 192.88.99.0, 192.88.99.255, 192.88.100.0
        192.167.255.255, 192.168.0.0, 192.168.255.255, 192.169.0.0
        198.17.255.255, 198.18.0.0, 198.19.255.255, 198.20.0.0
        198.51.99.255, 198.51.100.0, 198.51.100.255, 198.51.101.0
        203.0.112.255, 203.0.113.0, 203.0.113.255, 203.0.114.0
        223.255.255.255, 224.0.0.0, 0.255.255.255, 1.0.0.0
        2000:ffff:ffff:ffff:ffff:ffff:ffff:ffff, 2001::, 2001:1ff:ffff:ffff:ffff:ffff:ffff:ffff, 2001:200::
        2001:db7:ffff:ffff:ffff:ffff:ffff:ffff, 2001:db8::, 2001:db8:ffff:ffff:ffff:ffff:ffff:ffff, 2001:db9::
        2001:ffff:ffff:ffff:ffff:ffff:ffff:ffff, 2002::, 2002:ffff:ffff:ffff:ffff:ffff:ffff:ffff, 2003::
        3ffe:ffff:ffff:ffff:ffff:ffff:ffff:ffff, 3fff::, 3fff:fff:ffff:ffff:ffff:ffff:ffff:ffff, 3fff:1000::
        3fff:ffff:ffff:ffff:ffff:ffff:ffff:ffff, 4000::, 1fff:ffff:ffff:ffff:ffff:ffff:ffff:ffff, 2000::
        """)
    void aRangeThatIsNotPublicEndsAtItsEdges(String before, String first, String last, String after) throws Exception {
        assertEquals(List.of(true, false, false, true), verdicts(PUBLIC, before, first, last, after));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0.0.0",
                "0.0.0.1",
                "239.255.255.255",
                "240.0.0.0",
                "255.255.255.255",
                "169.254.169.254",
                "100.100.100.200",
                "192.0.0.192",
                "192.0.0.9",
                "::",
                "::1",
                "100::1",
                "100:0:0:1::1",
                "5f00::1",
                "fc00::",
                "fd00:ec2::254",
                "fe80::1",
                "fe80::1%1",
                "fec0::1",
                "ff02::1",
                "ff0e::1",
                "2001:1::1",
                "2001:2::1",
                "::8.8.8.8",
                "::ffff:0:8.8.8.8",
                "64:ff9b:1::8.8.8.8",
                "64:ff9b::1:8.8.8.8",
                "2002:808:808::1",
                "2001:0:808:808::f7f7:f7f7",
                "fe80::5efe:8.8.8.8"
            })
    void isNotPublic(String address) throws Exception {
        assertFalse(PUBLIC.allows(InetAddress.getByName(address)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "8.8.8.8",
                "192.31.196.1",
                "192.52.193.1",
                "192.175.48.1",
                "2606:4700::1111",
                "2620:4f:8000::1",
                "64:ff9b::8.8.8.8",
                "2606:4700::200:5efe:8.8.8.8",
                "2606:4700::10.0.0.1"
            })
    void isPublic(String address) throws Exception {
        assertTrue(PUBLIC.allows(InetAddress.getByName(address)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "::10.1.2.3",
                "::ffff:0:10.1.2.3",
                "64:ff9b::10.1.2.3",
                "64:ff9b:1:a01:2:300::",
                "64:ff9b:1:a:1:203::",
                "64:ff9b:1:0:a:102:300:0",
                "64:ff9b:1::10.1.2.3",
                "2002:a01:203::1",
                "2001:0:a01:203::1",
                "2001:0:808:808::f5fe:fdfc",
                "2606:4700::5efe:10.1.2.3",
                "2606:4700::200:5efe:10.1.2.3"
            })
    void anIpv4AddressInsideIpv6IsFound(String text) throws Exception {
        InetAddress address = InetAddress.getByName(text);
        assertFalse(PUBLIC.allows(address));
        assertFalse(Addresses.any().withDenied("10.1.2.3").allows(address));
        assertTrue(Addresses.any().withDenied("10.1.2.4", "0.0.0.0/8").allows(address));
        // It is 10.1.2.3 on some other network.
        assertFalse(PUBLIC.withAllowed("10.1.2.3").allows(address));
    }

    @Test
    void anAllowedPublicBlockIsReachedThroughNat64() throws Exception {
        Addresses partner = Addresses.none().withAllowed("8.8.8.0/24");
        assertEquals(
                List.of(true, false, false),
                verdicts(partner, "64:ff9b::8.8.8.8", "64:ff9b::8.8.9.8", "2002:808:808::"));
    }

    @Test
    void theUnspecifiedAddressesPassNoFilter() throws Exception {
        InetAddress mappedZero = mapped(InetAddress.getByName("0.0.0.0"));
        for (InetAddress zero : List.of(InetAddress.getByName("0.0.0.0"), InetAddress.getByName("::"), mappedZero)) {
            assertTrue(Addresses.any().allows(zero));
            assertFalse(Addresses.any().withDenied("127.0.0.0/8", "::1").allows(zero));
            assertFalse(Addresses.none().withAllowed("0.0.0.0/0", "::/0").allows(zero));
        }
    }

    @Test
    void aDeniedBlockWinsInEitherOrder() throws Exception {
        Addresses deniedLast = PUBLIC.withAllowed("10.0.0.0/8", "10.0.0.5").withDenied("10.0.0.4/30", "8.8.8.8");
        Addresses deniedFirst = PUBLIC.withDenied("8.8.8.8", "10.0.0.4/30").withAllowed("10.0.0.5", "10.0.0.0/8");
        for (Addresses addresses : List.of(deniedLast, deniedFirst)) {
            assertEquals(
                    List.of(true, false, false, true, false),
                    verdicts(addresses, "10.0.0.3", "10.0.0.5", "8.8.8.8", "8.8.8.9", "192.168.0.1"));
        }
    }

    @Test
    void aBlockCoversOnlyItsOwnFamily() throws Exception {
        assertEquals(List.of(true, false), verdicts(Addresses.any().withDenied("::/0"), "8.8.8.8", "2606:4700::1"));
        assertEquals(List.of(false, true), verdicts(Addresses.any().withDenied("0.0.0.0/0"), "8.8.8.8", "::1"));
    }

    @Test
    void allowingMoreThanEverythingIsAMistake() {
        String message = assertThrows(
                        IllegalStateException.class, () -> Addresses.any().withAllowed("10.0.0.0/8"))
                .getMessage();
        assertTrue(message.contains("Addresses.none()"), message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " ",
                "localhost",
                "10",
                "10.1",
                "10/8",
                "010.0.0.0/8",
                "0x0a.0.0.0",
                "10.0.0.256",
                "10.0.0.1.",
                " 10.0.0.1",
                "10.0.0.1:80",
                "10.0.0.0/",
                "10.0.0.0/08",
                "10.0.0.0/-1",
                "10.0.0.0/8/8",
                "10.0.0.0/255.0.0.0",
                "10.0.0.1,10.0.0.2",
                "10.*",
                "１0.0.0.1",
                "%31.0.0.1",
                "fe80::1%1",
                "[::1]:80",
                "[::1",
                "1::2::3",
                "::ffff:010.0.0.1"
            })
    void aMalformedBlockIsRefused(String block) {
        assertTrue(refusalOf(block).endsWith("but got \"" + block + "\""), refusalOf(block));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        10.0.0.0/33, over 32 bits
        ::/129, over 128 bits
        10.0.0.1/8, bits set after its prefix
        fd00::1/64, bits set after its prefix
        ::ffff:0:0/95, bits set after its prefix
        https://ada:secret@10.0.0.1, but got a URL
        """)
    void theErrorSaysWhatIsWrong(String block, String reason) {
        assertTrue(refusalOf(block).contains(reason), refusalOf(block));
    }

    @Test
    void equalSettingsAreEqualAndHaveOneText() {
        Addresses one = PUBLIC.withAllowed("FD00:0::/8", "::ffff:10.0.0.0/104").withDenied("[::1]");
        Addresses other = PUBLIC.withDenied("::1/128").withAllowed("10.0.0.0/8").withAllowed("fd00::/8", "10.0.0.0/8");
        assertEquals(one, other);
        assertEquals(one.hashCode(), other.hashCode());
        assertEquals("Addresses.publicOnly().withAllowed(10.0.0.0/8, fd00::/8).withDenied(::1/128)", one.toString());
        assertEquals(Addresses.any(), Addresses.any().withDenied());
        assertNotEquals(PUBLIC.withAllowed("::1"), PUBLIC.withDenied("::1"));
        assertNotEquals(PUBLIC, Addresses.none());
    }

    @Test
    void aBlockHoldsExactlyTheNumbersBetweenItsEdges() throws Exception {
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            int width = random.nextBoolean() ? 32 : 128;
            int bits = 3 + random.nextInt(width - 2);
            // The leading bits 10 keep clear of the zero address, of the last one, and of the IPv4 prefixes.
            BigInteger inside = new BigInteger(width - 2, random).setBit(width - 1);
            BigInteger size = BigInteger.ONE.shiftLeft(width - bits);
            BigInteger first = inside.subtract(inside.mod(size));
            String block = addressOf(first, width).getHostAddress() + "/" + bits;
            BigInteger after = first.add(size);
            for (BigInteger number :
                    List.of(first.subtract(BigInteger.ONE), first, inside, after.subtract(BigInteger.ONE), after)) {
                boolean isInside = number.compareTo(first) >= 0 && number.compareTo(after) < 0;
                InetAddress address = addressOf(number, width);
                assertEquals(isInside, Addresses.none().withAllowed(block).allows(address), block + " " + address);
                assertEquals(!isInside, Addresses.any().withDenied(block).allows(address), block + " " + address);
            }
        }
    }

    @Test
    void anIpv4AddressGetsOneVerdictInEachFormAndAgreesWithTheJdk() throws Exception {
        Random random = new Random(2);
        for (int round = 0; round < 5000; round++) {
            InetAddress ipv4 = addressOf(new BigInteger(32, random), 32);
            String text = ipv4.getHostAddress();
            boolean isPublic = PUBLIC.allows(ipv4);
            boolean isLocalForTheJdk = ipv4.isLoopbackAddress()
                    || ipv4.isSiteLocalAddress()
                    || ipv4.isLinkLocalAddress()
                    || ipv4.isMulticastAddress();
            assertFalse(isPublic && isLocalForTheJdk, text);
            for (InetAddress form : List.of(
                    mapped(ipv4),
                    InetAddress.getByName("64:ff9b::" + text),
                    InetAddress.getByName("2606:4700::5efe:" + text))) {
                assertEquals(isPublic, PUBLIC.allows(form), form.toString());
                assertFalse(PUBLIC.withDenied(text).allows(form), form.toString());
            }
            assertTrue(Addresses.none().withAllowed(text).allows(mapped(ipv4)), text);
        }
    }

    private static String refusalOf(String block) {
        return String.valueOf(assertThrows(IllegalArgumentException.class, () -> PUBLIC.withDenied(block))
                .getMessage());
    }

    private static List<Boolean> verdicts(Addresses addresses, String... literals) throws UnknownHostException {
        Boolean[] verdicts = new Boolean[literals.length];
        for (int i = 0; i < literals.length; i++) {
            verdicts[i] = addresses.allows(InetAddress.getByName(literals[i]));
        }
        return List.of(verdicts);
    }

    /** InetAddress.getByAddress would give an Inet4Address. */
    private static InetAddress mapped(InetAddress ipv4) throws UnknownHostException {
        byte[] bytes = new byte[16];
        bytes[10] = -1;
        bytes[11] = -1;
        System.arraycopy(ipv4.getAddress(), 0, bytes, 12, 4);
        return Inet6Address.getByAddress(null, bytes, 0);
    }

    private static InetAddress addressOf(BigInteger number, int width) throws UnknownHostException {
        byte[] bytes = new byte[width / 8];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = number.shiftRight(width - 8 * (i + 1)).byteValue();
        }
        return InetAddress.getByAddress(bytes);
    }
}
