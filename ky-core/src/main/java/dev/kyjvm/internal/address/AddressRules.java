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
        Dns dns = options.dns();
        Addresses addresses = options.addresses();
        boolean hasOwnDns = !FixedDns.leavesToSystem(dns, url.host()) && !Hosts.isAddress(url.host());
        return hasOwnDns || !addresses.equals(Addresses.any()) ? new AddressRules(dns, addresses) : null;
    }

    /** Refuses a request whose rules cannot be upheld, or whose host is a refused address. It asks no resolver. */
    public static void check(Engine engine, EngineRequest request) throws UnknownHostException {
        if (!(request.dns() instanceof AddressRules rules)) {
            return;
        }
        String host = request.url().host();
        if (Hosts.isAddress(host)) {
            rules.lookUp(host);
        }
        if (!engine.honoursDns()) {
            throw new IllegalArgumentException(request + ": the engine "
                    + engine.getClass().getSimpleName()
                    + " cannot uphold dns or addresses; use NettyEngine or OkHttpEngine");
        }
        if (request.proxy() != null) {
            throw new IllegalArgumentException(request
                    + ": a proxy chooses the address itself, so it cannot uphold dns or addresses;"
                    + " connect directly with proxies(Proxies.none()), or with Proxies.withExceptions for this host");
        }
    }

    /** These rules for an engine that has a resolver of its own, which then takes the place of the JVM's. */
    public AddressRules withEnginesOwn(Dns own) {
        return new AddressRules(host -> (leavesToSystem(host) ? own : dns).lookUp(host), addresses);
    }

    /** Whether a look-up of this name would ask the JVM's resolver. */
    public boolean leavesToSystem(String host) {
        return FixedDns.leavesToSystem(dns, host);
    }

    @Override
    public List<InetAddress> lookUp(String host) throws UnknownHostException {
        byte[] literal = Hosts.address(Hosts.bracketed(host));
        List<InetAddress> found = literal == null
                ? Answers.of(dns, host)
                : Collections.singletonList(InetAddress.getByAddress(host, literal));
        List<InetAddress> allowed = new ArrayList<>(found);
        allowed.removeIf(address -> !addresses.allows(address));
        if (allowed.isEmpty()) {
            throw new RefusedAddress(host, found.get(0));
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
