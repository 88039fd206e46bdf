package dev.kyjvm.netty.internal.connect;

import dev.kyjvm.engine.Dns;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.http.Url;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that requests must have in common to share a connection.
 *
 * @param host as in a URL, so an IPv6 address has its brackets
 * @param tls null for http
 * @param dns null for the JVM's resolver
 */
public record Destination(
        String host,
        int port,
        @Nullable Tls tls,
        @Nullable ProxyServer proxy,
        @Nullable Dns dns) {
    public static Destination of(EngineRequest request, ConnectSettings settings) {
        Url url = request.url();
        ProxyServer proxy = settings.unixSocket() == null ? request.proxy() : null;
        Dns dns = request.dns();
        if (dns != null && (proxy != null || settings.unixSocket() != null)) {
            throw new IllegalArgumentException(request + ": dns and addresses cannot be upheld through a "
                    + (proxy == null ? "Unix socket" : "proxy"));
        }
        return new Destination(url.host(), url.port(), url.isHttps() ? request.tls() : null, proxy, dns);
    }

    /** Whether a connection may turn out to speak HTTP/2. */
    public boolean mayBeMultiplexed(ConnectSettings settings) {
        return tls == null ? !settings.allowsHttp1() : settings.allowsHttp2();
    }

    /** Without brackets. */
    String bareHost() {
        return host.startsWith("[") ? host.substring(1, host.length() - 1) : host;
    }

    // A record's own methods take 30 ms to link at their first use.
    @Override
    @SuppressWarnings("ReferenceEquality") // A connection serves only the Tls instance that it was checked with.
    public boolean equals(@Nullable Object other) {
        return other instanceof Destination that
                && port == that.port
                && tls == that.tls
                && host.equals(that.host)
                && Objects.equals(proxy, that.proxy)
                && Objects.equals(dns, that.dns);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * (31 * host.hashCode() + port) + System.identityHashCode(tls)) + Objects.hashCode(dns);
    }
}
