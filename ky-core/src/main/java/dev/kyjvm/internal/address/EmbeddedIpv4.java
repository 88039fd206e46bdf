package dev.kyjvm.internal.address;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The IPv4 addresses inside an IPv6 address, to which the system, a gateway or a tunnel may take a connection. */
public final class EmbeddedIpv4 {
    private static final byte[] MAPPED_PREFIX = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1};

    private static final Block COMPATIBLE = Block.parse("::/96");
    private static final Block UNSPECIFIED_AND_LOOPBACK = Block.parse("::/127");
    private static final Block TRANSLATED = Block.parse("::ffff:0:0:0/96");
    private static final Block NAT64 = Block.parse("64:ff9b::/96");
    private static final Block LOCAL_NAT64 = Block.parse("64:ff9b:1::/48");
    private static final Block SIX_TO_FOUR = Block.parse("2002::/16");
    private static final Block TEREDO = Block.parse("2001::/32");

    /** The bytes that hold the address after a prefix of 48, 56, 64 and 96 bits (RFC 6052, 2.2). */
    private static final int[][] LOCAL_NAT64_LAYOUTS = {{6, 7, 9, 10}, {7, 9, 10, 11}, {9, 10, 11, 12}, {12, 13, 14, 15}
    };

    private EmbeddedIpv4() {}

    /** An IPv4-mapped address is only a spelling of its IPv4 address. Any other comes back as it is. */
    public static byte[] unmapped(byte[] address) {
        boolean isMapped = address.length == 16 && Arrays.equals(Arrays.copyOf(address, 12), MAPPED_PREFIX);
        return isMapped ? fourFrom(12, address) : address;
    }

    /** The address that a DNS64 resolver has put under the well-known prefix, or null. */
    public static byte @Nullable [] behindNat64(byte[] address) {
        return NAT64.contains(address) ? fourFrom(12, address) : null;
    }

    /** Every IPv4 address that this {@link #unmapped} address may lead to. */
    public static List<byte[]> allIn(byte[] address) {
        List<byte[]> found = new ArrayList<>();
        boolean isCompatible = COMPATIBLE.contains(address) && !UNSPECIFIED_AND_LOOPBACK.contains(address);
        if (isCompatible || TRANSLATED.contains(address) || NAT64.contains(address) || isIsatap(address)) {
            found.add(fourFrom(12, address));
        }
        if (SIX_TO_FOUR.contains(address)) {
            found.add(fourFrom(2, address));
        }
        if (TEREDO.contains(address)) {
            byte[] server = fourFrom(4, address);
            byte[] client = inverted(fourFrom(12, address));
            found.addAll(Arrays.asList(server, client));
        }
        if (LOCAL_NAT64.contains(address)) {
            found.addAll(readingsOfLocalNat64(address));
        }
        return found;
    }

    /** The interface id starts with 0000:5efe, but for its universal and group bits (RFC 5214, 6.1). */
    private static boolean isIsatap(byte[] address) {
        return address.length == 16
                && (address[8] & 0xfc) == 0
                && address[9] == 0
                && address[10] == 0x5e
                && address[11] == (byte) 0xfe;
    }

    /** Only the network knows the length of its prefix, so each layout counts unless it reads the zeros of a gap. */
    private static List<byte[]> readingsOfLocalNat64(byte[] address) {
        List<byte[]> readings = new ArrayList<>();
        for (int[] at : LOCAL_NAT64_LAYOUTS) {
            if (address[at[0]] != 0) {
                readings.add(new byte[] {address[at[0]], address[at[1]], address[at[2]], address[at[3]]});
            }
        }
        return readings;
    }

    private static byte[] fourFrom(int offset, byte[] address) {
        return Arrays.copyOfRange(address, offset, offset + 4);
    }

    private static byte[] inverted(byte[] ipv4) {
        return new byte[] {(byte) ~ipv4[0], (byte) ~ipv4[1], (byte) ~ipv4[2], (byte) ~ipv4[3]};
    }
}
