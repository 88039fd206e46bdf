package dev.kyjvm.internal.options;

import dev.kyjvm.Key;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.engine.Tls;
import org.jspecify.annotations.Nullable;

/** The options that say how requests reach the network. */
public final class NetworkSettings {
    public static final Key<@Nullable Engine> ENGINE = Key.of("engine");
    public static final Key<Tls> TLS = Key.of("tls", Tls.system());
    public static final Key<Proxies> PROXIES = Key.of("proxies", Proxies.system());

    private NetworkSettings() {}
}
