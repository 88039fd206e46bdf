package dev.kyjvm.http;

import dev.kyjvm.internal.format.url.FormEncoding;
import dev.kyjvm.internal.format.url.HostParser;
import dev.kyjvm.internal.format.url.PercentEncoding;
import dev.kyjvm.internal.format.url.UrlParser;
import dev.kyjvm.internal.format.url.UrlParts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An immutable http or https URL, parsed as browsers do (the WHATWG URL Standard). Each {@code with} method returns a
 * changed copy.
 *
 * <pre>{@code
 * Url users = Url.parse("https://example.com/api/").resolve("users").withSearchParam("q", "a b");
 * String target = users.target(); // /api/users?q=a+b
 * }</pre>
 *
 * <p>Wrong input is an {@link IllegalArgumentException} that says why and never repeats the input, which may hold
 * secrets. {@link #toString()} does show them: log {@link #redacted()} instead.
 */
public final class Url {
    private static final String MASK = "***";

    private final UrlParts parts;

    private Url(UrlParts parts) {
        this.parts = parts;
    }

    /** Parses an absolute URL. */
    public static Url parse(String url) {
        return new Url(UrlParser.parse(url, null));
    }

    /** Resolves a relative or absolute reference against this URL, as a link on a page would be. */
    public Url resolve(String reference) {
        return new Url(UrlParser.parse(reference, parts));
    }

    /** Returns {@code http} or {@code https}. */
    public String scheme() {
        return parts.scheme;
    }

    /** Returns whether the scheme is {@code https}. */
    public boolean isHttps() {
        return parts.scheme.equals("https");
    }

    /** Returns the percent-encoded user name, empty if there is none. */
    public String username() {
        return parts.username;
    }

    /** Returns the percent-encoded password, empty if there is none. */
    public String password() {
        return parts.password;
    }

    /** Returns the host in lower-case ASCII; an IPv6 address is in brackets. */
    public String host() {
        return parts.host;
    }

    /** Returns the port to connect to: the one given, or else the scheme's default. */
    public int port() {
        return parts.effectivePort();
    }

    /** Returns scheme, host and any port but the default, as in {@code https://example.com:8443}. */
    public String origin() {
        return parts.scheme + "://" + parts.hostAndPort();
    }

    /** Returns the percent-encoded path, which starts with a slash. */
    public String path() {
        return parts.path;
    }

    /** Returns the percent-encoded text after the {@code ?}, or null if there is no {@code ?}. */
    public @Nullable String query() {
        return parts.query;
    }

    /** Returns the percent-encoded text after the {@code #}, or null if there is no {@code #}. */
    public @Nullable String fragment() {
        return parts.fragment;
    }

    /** Returns what goes in the request line: the path and any query. */
    public String target() {
        return parts.query == null ? parts.path : parts.path + '?' + parts.query;
    }

    /** Returns the first decoded value of a search parameter, or null if it is absent. */
    public @Nullable String searchParam(String name) {
        List<String> values = searchParams(name);
        return values.isEmpty() ? null : values.get(0);
    }

    /** Returns every decoded value of a search parameter, in order. */
    public List<String> searchParams(String name) {
        List<String> values = new ArrayList<>();
        for (Map.Entry<String, String> pair : searchParams()) {
            if (pair.getKey().equals(name)) {
                values.add(pair.getValue());
            }
        }
        return Collections.unmodifiableList(values);
    }

    /** Returns all search parameters, decoded and in order. */
    public List<Map.Entry<String, String>> searchParams() {
        return FormEncoding.parse(parts.query == null ? "" : parts.query);
    }

    /** Sets the scheme. A URL on the old scheme's default port moves to the new scheme's. */
    public Url withScheme(String scheme) {
        return new Url(parts.withServer(UrlParser.parseScheme(scheme), parts.host, parts.port));
    }

    /** Sets the host: a name, an IPv4 address or an IPv6 address in brackets, without a port. */
    public Url withHost(String host) {
        return new Url(parts.withServer(parts.scheme, HostParser.parse(host), parts.port));
    }

    /** Sets the port, from 0 to 65535. */
    public Url withPort(int port) {
        if (port < 0 || port > UrlParts.MAX_PORT) {
            throw new IllegalArgumentException("port must be from 0 to 65535, but was " + port);
        }
        return new Url(parts.withServer(parts.scheme, parts.host, port));
    }

    /** Sets the whole path. Dot segments are resolved, escapes are kept, and {@code ?} and {@code #} are encoded. */
    public Url withPath(String path) {
        return new Url(parts.withResource(UrlParser.parsePath(path), parts.query, parts.fragment));
    }

    /** Sets the text after the {@code ?}, keeping its escapes; null removes the query. */
    public Url withQuery(@Nullable String query) {
        String encoded = query == null ? null : PercentEncoding.query(query);
        return new Url(parts.withResource(parts.path, encoded, parts.fragment));
    }

    /** Sets the text after the {@code #}, keeping its escapes; null removes the fragment. */
    public Url withFragment(@Nullable String fragment) {
        String encoded = fragment == null ? null : PercentEncoding.fragment(fragment);
        return new Url(parts.withResource(parts.path, parts.query, encoded));
    }

    /** Sets user name and password from plain text: a {@code %} in either is a percent sign, not an escape. */
    public Url withUserInfo(String username, String password) {
        return new Url(parts.withUserInfo(PercentEncoding.component(username), PercentEncoding.component(password)));
    }

    /** Removes user name and password. */
    public Url withoutUserInfo() {
        return parts.hasUserInfo() ? new Url(parts.withUserInfo("", "")) : this;
    }

    /** Replaces the pairs of this name with one, at the end. */
    public Url withSearchParam(String name, String value) {
        return withoutSearchParam(name).withAddedSearchParam(name, value);
    }

    /** Appends a form-encoded pair, leaving the query before it as it is. */
    public Url withAddedSearchParam(String name, String value) {
        String pair = FormEncoding.encode(name) + '=' + FormEncoding.encode(value);
        return withQuery(parts.query == null || parts.query.isEmpty() ? pair : parts.query + '&' + pair);
    }

    /** Deletes the pairs with this decoded name. The rest stays byte for byte; an emptied query loses its {@code ?}. */
    public Url withoutSearchParam(String name) {
        if (parts.query == null) {
            return this;
        }
        StringJoiner kept = new StringJoiner("&");
        for (String item : parts.query.split("&", -1)) {
            if (item.isEmpty() || !FormEncoding.parsePair(item).getKey().equals(name)) {
                kept.add(item);
            }
        }
        if (kept.length() == parts.query.length()) {
            return this;
        }
        return withQuery(kept.length() == 0 ? null : kept.toString());
    }

    /**
     * Returns the URL for logs. It has {@code ***} in place of the user info, each query value, each query item without
     * a value, and the fragment.
     */
    public String redacted() {
        String query = parts.query == null ? null : maskQuery(parts.query);
        String fragment = parts.fragment == null || parts.fragment.isEmpty() ? parts.fragment : MASK;
        return parts.withUserInfo(parts.hasUserInfo() ? MASK : "", "")
                .withResource(parts.path, query, fragment)
                .serialize();
    }

    private static String maskQuery(String query) {
        StringJoiner masked = new StringJoiner("&");
        for (String item : query.split("&", -1)) {
            int valueStart = item.indexOf('=') + 1;
            // With nothing but "=" after it, the "name" may be a bare token with Base64 padding.
            boolean hasValue = valueStart > 0 && item.chars().skip(valueStart).anyMatch(c -> c != '=');
            masked.add(item.isEmpty() ? "" : hasValue ? item.substring(0, valueStart) + MASK : MASK);
        }
        return masked.toString();
    }

    /** Two URLs are equal when they serialize alike, fragment included. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Url url && toString().equals(url.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    /** Returns the whole URL, secrets included. */
    @Override
    public String toString() {
        return parts.serialize();
    }
}
