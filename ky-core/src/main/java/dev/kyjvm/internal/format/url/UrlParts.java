package dev.kyjvm.internal.format.url;

import org.jspecify.annotations.Nullable;

/** The components of a URL, each already checked and encoded. */
public final class UrlParts {
    public static final int MAX_PORT = 65_535;
    static final int DEFAULT_PORT = -1;

    public final String scheme;
    public final String username;
    public final String password;
    public final String host;
    /** Negative for the scheme's default, however that was spelled. */
    public final int port;

    public final String path;
    public final @Nullable String query;
    public final @Nullable String fragment;

    UrlParts(
            String scheme,
            String username,
            String password,
            String host,
            int port,
            String path,
            @Nullable String query,
            @Nullable String fragment) {
        this.scheme = scheme;
        this.username = username;
        this.password = password;
        this.host = host;
        this.port = port == defaultPort(scheme) ? DEFAULT_PORT : port;
        this.path = path;
        this.query = query;
        this.fragment = fragment;
    }

    public UrlParts withServer(String scheme, String host, int port) {
        return new UrlParts(scheme, username, password, host, port, path, query, fragment);
    }

    public UrlParts withUserInfo(String username, String password) {
        return new UrlParts(scheme, username, password, host, port, path, query, fragment);
    }

    public UrlParts withResource(String path, @Nullable String query, @Nullable String fragment) {
        return new UrlParts(scheme, username, password, host, port, path, query, fragment);
    }

    public boolean hasUserInfo() {
        return !username.isEmpty() || !password.isEmpty();
    }

    public int effectivePort() {
        return port == DEFAULT_PORT ? defaultPort(scheme) : port;
    }

    public String hostAndPort() {
        return port == DEFAULT_PORT ? host : host + ':' + port;
    }

    public String serialize() {
        StringBuilder out = new StringBuilder(64).append(scheme).append("://");
        if (hasUserInfo()) {
            out.append(username);
            if (!password.isEmpty()) {
                out.append(':').append(password);
            }
            out.append('@');
        }
        out.append(hostAndPort()).append(path);
        if (query != null) {
            out.append('?').append(query);
        }
        if (fragment != null) {
            out.append('#').append(fragment);
        }
        return out.toString();
    }

    private static int defaultPort(String scheme) {
        return scheme.equals("https") ? 443 : 80;
    }
}
