package dev.kyjvm.internal.address;

import dev.kyjvm.engine.Dns;
import dev.kyjvm.internal.format.url.Hosts;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Fixed addresses for some hosts, in front of a resolver for the others. */
public final class FixedDns implements Dns {
    /** Never a FixedDns itself. */
    public final Dns others;

    /** Each host with its addresses. Stored cache entries are found by this text. */
    public final String table;

    private final Map<String, List<InetAddress>> byHost;

    private FixedDns(Dns others, Map<String, List<InetAddress>> byHost) {
        this.others = others;
        this.byHost = byHost;
        this.table = byHost.entrySet().stream()
                .map(entry -> ".withFixed(" + entry.getKey() + ", " + textOf(entry.getValue()) + ")")
                .collect(Collectors.joining());
    }

    public static Dns of(Dns base, String host, List<InetAddress> addresses) {
        String name = nameOf(Objects.requireNonNull(host, "the host is null"));
        if (name == null) {
            throw new IllegalArgumentException("Fixed addresses are for a host name such as api.example.com, without"
                    + " a port or a wildcard, but got " + Literals.quoted(host));
        }
        List<InetAddress> copy = new ArrayList<>(addresses);
        copy.forEach(address -> Objects.requireNonNull(address, "an address is null"));
        if (copy.isEmpty()) {
            throw new IllegalArgumentException("The host " + name + " needs at least one fixed address");
        }
        Map<String, List<InetAddress>> byHost = new TreeMap<>();
        Dns others = base;
        if (base instanceof FixedDns fixed) {
            byHost.putAll(fixed.byHost);
            others = fixed.others;
        }
        byHost.put(name, Collections.unmodifiableList(copy));
        return new FixedDns(others, byHost);
    }

    /** Whether this resolver leaves the host of a URL to the JVM's. */
    static boolean leavesToSystem(Dns dns, String host) {
        boolean passesOn = dns instanceof FixedDns fixed
                && fixed.others == SystemDns.INSTANCE
                && !fixed.byHost.containsKey(Hosts.withoutRootDot(host));
        return passesOn || dns == SystemDns.INSTANCE;
    }

    @Override
    public List<InetAddress> lookUp(String host) throws UnknownHostException {
        String name = nameOf(host);
        List<InetAddress> fixed = name == null ? null : byHost.get(name);
        return fixed == null ? others.lookUp(host) : fixed;
    }

    /** Compares the text, since the equality of InetAddress leaves out the zone. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FixedDns fixed && table.equals(fixed.table) && others.equals(fixed.others);
    }

    @Override
    public int hashCode() {
        return Objects.hash(table, others);
    }

    @Override
    public String toString() {
        return others + table;
    }

    /** Null for anything but a bare name. */
    private static @Nullable String nameOf(String host) {
        try {
            String name = Hosts.canonical(host);
            return name.isEmpty() || name.contains("*") || Hosts.isAddress(name) ? null : name;
        } catch (IllegalArgumentException malformed) {
            return null;
        }
    }

    private static String textOf(List<InetAddress> addresses) {
        return addresses.stream()
                .map(address -> Literals.format(address) + zoneOf(address))
                .collect(Collectors.joining(", "));
    }

    private static String zoneOf(InetAddress address) {
        return address instanceof Inet6Address ipv6 && ipv6.getScopeId() > 0 ? "%" + ipv6.getScopeId() : "";
    }
}
