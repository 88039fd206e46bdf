package dev.kyjvm.internal.address;

import dev.kyjvm.Options;
import dev.kyjvm.engine.Addresses;
import dev.kyjvm.engine.Dns;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.Hosts;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The options {@code dns} and {@code addresses} as one resolver, which gives only what may be connected to. */
public final class AddressRules implements Dns {
    private final Dns dns;
    private final Addresses addresses;

    private AddressRules(Dns dns, Addresses addresses) {
        this.dns = dns;
        this.addresses = addresses;
    }

    /** Null where the options leave this URL to the engine's own resolver. */
    public static @Nullable AddressRules of(Options options, Url url) {
        boolean hasOwnDns = !options.dns().equals(Dns.system()) && !Hosts.isAddress(url.host());
        boolean hasFilter = !options.addresses().equals(Addresses.any());
        return hasOwnDns || hasFilter ? new AddressRules(options.dns(), options.addresses()) : null;
    }

    /** Refuses, without blocking, a request with rules that cannot be upheld or whose host is a refused address. */
    public static void check(Engine engine, EngineRequest request) throws UnknownHostException {
        Dns rules = request.dns();
        if (rules == null) {
            return;
        }
        if (Hosts.isAddress(request.url().host())) {
            rules.lookUp(request.url().host());
        }
        if (!engine.honoursDns()) {
            throw new IllegalArgumentException(request + ": the engine "
                    + engine.getClass().getSimpleName()
                    + " cannot uphold dns or addresses; use NettyEngine or OkHttpEngine");
        }
        if (request.proxy() != null) {
            throw new IllegalArgumentException(request
                    + ": a proxy chooses the address itself, so it cannot uphold dns or addresses;"
                    + " set proxies to Proxies.none()");
        }
    }

    @Override
    public List<InetAddress> lookUp(String host) throws UnknownHostException {
        byte[] literal = Hosts.address(host);
        List<InetAddress> found =
                literal == null ? dns.lookUp(host) : Collections.singletonList(InetAddress.getByAddress(literal));
        List<InetAddress> allowed = new ArrayList<>(found);
        allowed.removeIf(address -> !addresses.allows(address));
        if (allowed.isEmpty()) {
            throw found.isEmpty() ? new UnknownHostException(host) : new RefusedAddress(found.get(0));
        }
        return allowed;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AddressRules rules && dns.equals(rules.dns) && addresses.equals(rules.addresses);
    }

    @Override
    public int hashCode() {
        return Objects.hash(dns, addresses);
    }
}
