package dev.kyjvm.internal.address;

import dev.kyjvm.engine.Dns;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;

/** Asks a resolver that may be the user's, and so may do anything. */
final class Answers {
    private Answers() {}

    /** At least one address, in a list that the resolver cannot change. Each bears the host's name. */
    static List<InetAddress> of(Dns dns, String host) throws UnknownHostException {
        List<InetAddress> addresses = new ArrayList<>();
        for (Object given : ask(dns, host)) {
            if (!(given instanceof InetAddress address)) {
                String what = given == null ? "null" : "a " + given.getClass().getName();
                throw new UnknownHostException("the resolver gave " + what + " as an address of " + host);
            }
            addresses.add(named(host, address));
        }
        if (addresses.isEmpty()) {
            throw new UnknownHostException("the resolver gave no address for " + host);
        }
        return addresses;
    }

    private static Object[] ask(Dns dns, String host) throws UnknownHostException {
        try {
            List<InetAddress> answer = dns.lookUp(host);
            return answer == null ? new Object[0] : answer.toArray();
        } catch (Throwable failure) {
            if (failure instanceof UnknownHostException unknown && unknown.getMessage() != null) {
                throw unknown;
            }
            if (failure instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            // Its message stays in the cause, since it may hold a secret, such as the URL of a service registry.
            UnknownHostException wrapped = new UnknownHostException(
                    "the resolver threw " + failure.getClass().getName() + " for " + host);
            wrapped.initCause(failure);
            throw wrapped;
        }
    }

    /** TLS may take the peer's name from its address, and would make a reverse look-up for an address without one. */
    private static InetAddress named(String host, InetAddress address) throws UnknownHostException {
        byte[] bytes = EmbeddedIpv4.unmapped(address.getAddress());
        int zone = bytes.length == 16 && address instanceof Inet6Address ipv6 ? ipv6.getScopeId() : 0;
        return zone > 0 ? Inet6Address.getByAddress(host, bytes, zone) : InetAddress.getByAddress(host, bytes);
    }
}
