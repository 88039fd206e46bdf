package dev.kyjvm.internal.address;

import java.util.List;

/**
 * Tells the addresses of the public internet from the rest, after IANA's special-purpose registries of October 2025.
 *
 * <p>The two blocks for protocol assignments are left out whole, although IANA calls parts of them globally reachable.
 * Those parts are identifiers, or anycast addresses at which the nearest router answers.
 */
public final class PublicAddresses {
    private static final Block GLOBAL_UNICAST = Block.parse("2000::/3");

    private static final List<Block> NOT_PUBLIC = Block.parseAll(
            "0.0.0.0/8", // this network
            "10.0.0.0/8", // private
            "100.64.0.0/10", // shared, as behind a carrier's NAT
            "127.0.0.0/8", // loopback
            "168.63.129.16", // Azure's platform services, which each machine reaches at this public address
            "169.254.0.0/16", // link-local, with the metadata service of most clouds
            "172.16.0.0/12", // private
            "192.0.0.0/24", // protocol assignments
            "192.0.2.0/24", // documentation
            "192.88.99.0/24", // 6to4 relays
            "192.168.0.0/16", // private
            "198.18.0.0/15", // benchmarking
            "198.51.100.0/24", // documentation
            "203.0.113.0/24", // documentation
            "224.0.0.0/4", // multicast
            "240.0.0.0/4", // reserved, and broadcast
            "2001::/23", // protocol assignments, with Teredo
            "2001:db8::/32", // documentation
            "2002::/16", // 6to4
            "3fff::/20"); // documentation

    private PublicAddresses() {}

    /** Takes an {@linkplain EmbeddedIpv4#unmapped unmapped} address. */
    public static boolean contain(byte[] address) {
        boolean isRouted =
                address.length == 4 || GLOBAL_UNICAST.contains(address) || EmbeddedIpv4.behindNat64(address) != null;
        return isRouted
                && !Block.anyContains(NOT_PUBLIC, address)
                && EmbeddedIpv4.allIn(address).stream().allMatch(PublicAddresses::contain);
    }
}
