package dev.kyjvm.engine;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.Hosts;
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
    static final String QUOTES = "\"'“”‘’";

    private static final Pattern URL = Pattern.compile("(?i)(?:([a-z][a-z0-9+.-]*)://)?(.*)");
    private static final Pattern END_OF_AUTHORITY = Pattern.compile("[/?#]");
    private static final Pattern STRAY_IN_ADDRESS = Pattern.compile("[/\\\\?#,;=| " + QUOTES + "]");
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
        if (text.trim().matches("[" + QUOTES + "].*")) {
            throw new IllegalArgumentException(
                    "A proxy's URL starts with the quote " + text.trim().charAt(0) + ": remove it");
        }
        Matcher parts = URL.matcher(text.trim());
        String scheme =
                parts.matches() && parts.group(1) != null ? parts.group(1).toLowerCase(Locale.ROOT) : "http";
        boolean socks = scheme.equals("socks5") || scheme.equals("socks5h");
        if (!parts.matches() || !(socks || scheme.equals("http"))) {
            throw new IllegalArgumentException("A proxy's URL starts with http:// or socks5://");
        }
        Url url = withAuthority(parts.group(2));
        String authorization = WireRequests.basicAuthorization(url);
        if (socks && authorization != null) {
            throw new IllegalArgumentException(
                    "The JVM takes SOCKS credentials only from java.net.Authenticator: set them there");
        }
        boolean hasPort = parts.group(2).matches(".*:\\d+/?");
        return new ProxyServer(socks, url.host(), socks && !hasPort ? SOCKS_PORT : url.port(), authorization);
    }

    private static Url withAuthority(String authority) {
        int hostStart = authority.lastIndexOf('@') + 1;
        String userInfo = authority.substring(0, hostStart);
        String address = authority.substring(hostStart).replaceFirst("[/\\\\]$", "");
        Matcher delimiter = END_OF_AUTHORITY.matcher(userInfo);
        if (delimiter.find()) {
            throw new IllegalArgumentException(String.format(
                    "A proxy's URL has %s before its @: write that as %%%02X in a user name or password",
                    delimiter.group(), (int) delimiter.group().charAt(0)));
        }
        Matcher stray = STRAY_IN_ADDRESS.matcher(address);
        if (stray.find()) {
            throw new IllegalArgumentException("A proxy's URL names one host and port, and has no path: remove the "
                    + (stray.group().trim().isEmpty() ? "space" : stray.group()) + " and what does not belong");
        }
        // A URL parser takes the backslash between a Windows domain and its user for a slash.
        return Url.parse("http://" + userInfo.replace("\\", "%5C") + address);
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

    /** This proxy as the JDK's type, with an unresolved address and without its credentials. */
    public Proxy toProxy() {
        return new Proxy(
                socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP,
                InetSocketAddress.createUnresolved(host.replaceAll("[\\[\\]]", ""), port));
    }

    /** Whether this is a SOCKS proxy. Otherwise it is an HTTP proxy. */
    public boolean isSocks() {
        return socks;
    }

    /**
     * The value for the Proxy-Authorization header, or null if there are no credentials. An engine must send it to this
     * proxy only, and never to the server.
     */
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
