package dev.kyjvm.internal.options;

import dev.kyjvm.Key;
import dev.kyjvm.engine.Addresses;
import dev.kyjvm.engine.Dns;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.engine.Tls;
import org.jspecify.annotations.Nullable;

/** The options that say how requests reach the network. */
public final class NetworkSettings {
    public static final Key<@Nullable Engine> ENGINE = Key.of("engine");
    public static final Key<Tls> TLS = Key.of("tls", Tls.system());
    public static final Key<Proxies> PROXIES = Key.of("proxies", Proxies.system());
    public static final Key<Dns> DNS = Key.of("dns", Dns.system());
    public static final Key<Addresses> ADDRESSES = Key.of("addresses", Addresses.any());

    private NetworkSettings() {}
}
