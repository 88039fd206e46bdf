package dev.kyjvm.engine;

import dev.kyjvm.internal.address.FixedDns;
import dev.kyjvm.internal.address.Literals;
import dev.kyjvm.internal.address.SystemDns;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the addresses of a host. The Host header, SNI and the certificate check keep the name in the URL.
 *
 * <pre>{@code
 * Ky canary = Ky.create(o -> o.dns(Dns.fixed("api.example.com", "10.0.0.7", "10.0.0.8")));
 * Ky inCluster = Ky.create(o -> o.dns(host -> Dns.system().lookUp(host + ".svc.cluster.local")));
 * }</pre>
 *
 * <p>Calls share connections and cache entries only if their resolvers are equal. So make a resolver once, and not for
 * each call. Resolvers that have the same fixed addresses in front of the same resolver are equal.
 */
@FunctionalInterface
public interface Dns {
    /**
     * The host's addresses, in the order in which to try them. It is asked before each new connection, and never for a
     * host that is an address already. It runs on a thread that may block, for several calls at once, and cannot count
     * on the caller's thread-locals. If it throws or gives no address, the attempt fails with a {@code
     * NetworkException}.
     *
     * @param host in lower-case ASCII, and with its closing dot if the URL has one
     */
    List<InetAddress> lookUp(String host) throws UnknownHostException;

    /** The JVM's resolver, which is the default. */
    static Dns system() {
        return SystemDns.INSTANCE;
    }

    /** The JVM's resolver, {@linkplain #withFixed(String, String...) with fixed addresses} for one host. */
    static Dns fixed(String host, String... addresses) {
        return system().withFixed(host, addresses);
    }

    /** The JVM's resolver, {@linkplain #withFixed(String, InetAddress...) with fixed addresses} for one host. */
    static Dns fixed(String host, InetAddress... addresses) {
        return system().withFixed(host, addresses);
    }

    /**
     * A resolver that gives these addresses for this host, in place of any that it had, and asks this one for every
     * other host. The name matches in any case, in Unicode or Punycode, and with or without a closing dot. Its
     * subdomains do not match.
     *
     * @param addresses at least one, such as {@code 10.0.0.7} or {@code fd00::7}
     * @throws IllegalArgumentException if the host is not a bare name, or an address is malformed
     */
    default Dns withFixed(String host, String... addresses) {
        return withFixed(host, Arrays.stream(addresses).map(Literals::parse).toArray(InetAddress[]::new));
    }

    /** Like {@link #withFixed(String, String...)}. Host names inside the addresses are ignored. */
    default Dns withFixed(String host, InetAddress... addresses) {
        return FixedDns.of(this, host, Arrays.asList(addresses));
    }
}
