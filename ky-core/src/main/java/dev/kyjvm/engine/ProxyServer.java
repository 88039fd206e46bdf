package dev.kyjvm.engine;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.net.Hosts;
import dev.kyjvm.internal.request.WireRequests;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The proxy that one request goes through. {@link #toString()} leaves out its credentials. */
public final class ProxyServer {
    private static final Pattern URL = Pattern.compile("(?i)(?:([a-z][a-z0-9+.-]*)://)?(.*)");
    private static final int SOCKS_PORT = 1080;

    private final boolean socks;
    private final String host;
    private final int port;
    private final @Nullable String authorization;

    private ProxyServer(boolean socks, String host, int port, @Nullable String authorization) {
        this.socks = socks;
        this.host = host;
        this.port = port;
        this.authorization = authorization;
    }

    static ProxyServer parse(String text) {
        Matcher parts = URL.matcher(text.trim());
        String scheme =
                parts.matches() && parts.group(1) != null ? parts.group(1).toLowerCase(Locale.ROOT) : "http";
        boolean socks = scheme.equals("socks5") || scheme.equals("socks5h");
        if (!parts.matches() || !(socks || scheme.equals("http"))) {
            throw new IllegalArgumentException("A proxy's URL starts with http:// or socks5://");
        }
        Url url = Url.parse("http://" + parts.group(2));
        if (!url.target().equals("/") || url.fragment() != null) {
            throw new IllegalArgumentException(
                    "A proxy's URL has no path: percent-encode any /, ? or # in its password");
        }
        String authorization = WireRequests.basicAuthorization(url);
        if (socks && authorization != null) {
            throw new IllegalArgumentException(
                    "The JVM takes SOCKS credentials only from java.net.Authenticator: set them there");
        }
        boolean hasPort = parts.group(2).matches(".*:\\d+/?");
        return new ProxyServer(socks, url.host(), socks && !hasPort ? SOCKS_PORT : url.port(), authorization);
    }

    static @Nullable ProxyServer of(Proxy proxy) {
        return proxy.address() instanceof InetSocketAddress address
                ? new ProxyServer(
                        proxy.type() == Proxy.Type.SOCKS,
                        Hosts.bracketed(address.getHostString()),
                        address.getPort(),
                        null)
                : null;
    }

    /** Its address is not resolved yet. */
    public Proxy toProxy() {
        return new Proxy(
                socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP,
                InetSocketAddress.createUnresolved(host.replaceAll("[\\[\\]]", ""), port));
    }

    public boolean isSocks() {
        return socks;
    }

    /** The value of Proxy-Authorization, which must reach this proxy alone. */
    public @Nullable String authorization() {
        return authorization;
    }

    ProxyServer withAuthorization(String value) {
        return new ProxyServer(socks, host, port, value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ProxyServer that
                && socks == that.socks
                && host.equals(that.host)
                && port == that.port
                && Objects.equals(authorization, that.authorization);
    }

    @Override
    public int hashCode() {
        return 31 * host.hashCode() + port;
    }

    @Override
    public String toString() {
        return (socks ? "socks5://" : "http://") + host + ":" + port;
    }
}
