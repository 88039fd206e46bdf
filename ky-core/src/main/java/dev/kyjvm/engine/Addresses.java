package dev.kyjvm.engine;

import dev.kyjvm.internal.address.Block;
import dev.kyjvm.internal.address.EmbeddedIpv4;
import dev.kyjvm.internal.address.PublicAddresses;
import java.net.InetAddress;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The addresses that a client may connect to. It is immutable, and equal to another with the same start and blocks.
 *
 * <pre>{@code
 * Addresses allowed = Addresses.publicOnly().withAllowed("10.20.0.0/16").withDenied("10.20.0.1");
 * Ky fetcher = Ky.create(o -> o.addresses(allowed));
 * }</pre>
 *
 * <p>A denied block wins over an allowed one, and both win over the start, in whatever order they are added. Only
 * {@link #any()} itself allows {@code 0.0.0.0} and {@code ::}, since a connection to those goes to another address of
 * the local host.
 *
 * <p>A block is one address or a CIDR block, such as {@code 10.0.0.0/8} or {@code fd00::/8}. Anything else is an {@code
 * IllegalArgumentException}: a name, IPv4 in another form than four decimal numbers, or bits set after the prefix.
 */
public final class Addresses {
    private static final Addresses ANY = new Addresses(Start.ANY);
    private static final Addresses NONE = new Addresses(Start.NONE);
    private static final Addresses PUBLIC_ONLY = new Addresses(Start.PUBLIC_ONLY);

    private enum Start {
        ANY("any"),
        NONE("none"),
        PUBLIC_ONLY("publicOnly");

        final String method;

        Start(String method) {
            this.method = method;
        }
    }

    private final Start start;
    private final Set<Block> allowed;
    private final Set<Block> denied;

    private Addresses(Start start) {
        this(start, Collections.emptySet(), Collections.emptySet());
    }

    private Addresses(Start start, Set<Block> allowed, Set<Block> denied) {
        this.start = start;
        this.allowed = allowed;
        this.denied = denied;
    }

    /** Every address, which is the default. */
    public static Addresses any() {
        return ANY;
    }

    /** No address, as the start of a list of {@linkplain #withAllowed allowed blocks}. */
    public static Addresses none() {
        return NONE;
    }

    /**
     * The unicast addresses of the public internet. That leaves out loopback, private, link-local, shared, reserved and
     * multicast addresses, the metadata services of clouds, and any of these inside an IPv6 address.
     */
    public static Addresses publicOnly() {
        return PUBLIC_ONLY;
    }

    /**
     * Also allows these blocks, except where they are {@linkplain #withDenied denied}.
     *
     * @throws IllegalStateException if these addresses started from {@link #any()}, where it would have no effect
     */
    public Addresses withAllowed(String... blocks) {
        if (start == Start.ANY) {
            throw new IllegalStateException("withAllowed has no effect on Addresses.any(), which allows all that is not"
                    + " denied; start from Addresses.none() or Addresses.publicOnly()");
        }
        return new Addresses(start, plus(allowed, blocks), denied);
    }

    /** Refuses these blocks, whatever else is allowed. An IPv4 block also covers its addresses inside IPv6 ones. */
    public Addresses withDenied(String... blocks) {
        return new Addresses(start, allowed, plus(denied, blocks));
    }

    /** Whether a connection to this address is allowed. Its name and zone do not count, and nothing is looked up. */
    public boolean allows(InetAddress address) {
        byte[] bytes = EmbeddedIpv4.unmapped(address.getAddress());
        if (equals(ANY)) {
            return true;
        }
        if (isUnspecified(bytes) || isDenied(bytes)) {
            return false;
        }
        return start == Start.ANY || (start == Start.PUBLIC_ONLY && PublicAddresses.contain(bytes)) || isAllowed(bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Addresses that
                && start == that.start
                && allowed.equals(that.allowed)
                && denied.equals(that.denied);
    }

    @Override
    public int hashCode() {
        return Objects.hash(start, allowed, denied);
    }

    /** The calls that make these addresses. Equal addresses have the same text, in every process. */
    @Override
    public String toString() {
        // Stored cache entries are found by this text.
        return "Addresses." + start.method + "()" + call("withAllowed", allowed) + call("withDenied", denied);
    }

    private boolean isDenied(byte[] address) {
        return Block.anyContains(denied, address)
                || EmbeddedIpv4.allIn(address).stream().anyMatch(ipv4 -> Block.anyContains(denied, ipv4));
    }

    /** Behind a NAT64 gateway, only a public IPv4 address is sure to be the host that the user meant. */
    private boolean isAllowed(byte[] address) {
        byte[] translated = EmbeddedIpv4.behindNat64(address);
        return Block.anyContains(allowed, address)
                || (translated != null
                        && PublicAddresses.contain(translated)
                        && Block.anyContains(allowed, translated));
    }

    private static boolean isUnspecified(byte[] address) {
        for (byte part : address) {
            if (part != 0) {
                return false;
            }
        }
        return true;
    }

    private static Set<Block> plus(Set<Block> blocks, String[] more) {
        Set<Block> all = new TreeSet<>(blocks);
        all.addAll(Block.parseAll(more));
        return all;
    }

    private static String call(String method, Set<Block> blocks) {
        return blocks.isEmpty()
                ? ""
                : blocks.stream().map(Block::toString).collect(Collectors.joining(", ", "." + method + "(", ")"));
    }
}
