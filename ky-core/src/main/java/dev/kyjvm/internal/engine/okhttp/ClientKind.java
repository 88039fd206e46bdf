package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.Dns;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What requests must have in common to share an OkHttpClient. */
final class ClientKind {
    final Tls tls;
    final boolean keepsProxy;
    final @Nullable ProxyServer proxy;
    final @Nullable Dns dns;
    final boolean avoidsHttp2;
    final boolean namesHost;

    ClientKind(
            Tls tls,
            boolean keepsProxy,
            @Nullable ProxyServer proxy,
            @Nullable Dns dns,
            boolean avoidsHttp2,
            boolean namesHost) {
        this.tls = tls;
        this.keepsProxy = keepsProxy;
        this.proxy = proxy;
        this.dns = dns;
        this.avoidsHttp2 = avoidsHttp2;
        this.namesHost = namesHost;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ClientKind kind
                && tls.equals(kind.tls)
                && keepsProxy == kind.keepsProxy
                && Objects.equals(proxy, kind.proxy)
                && Objects.equals(dns, kind.dns)
                && avoidsHttp2 == kind.avoidsHttp2
                && namesHost == kind.namesHost;
    }

    @Override
    public int hashCode() {
        return Objects.hash(tls, keepsProxy, proxy, dns, avoidsHttp2, namesHost);
    }
}
