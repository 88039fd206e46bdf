package dev.kyjvm.internal.feature.cookie;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.Hosts;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One cookie, with the rules of RFC 6265bis on who may set it and where it goes. */
public final class Cookie {
    private static final String SECURE_PREFIX = "__secure-";
    private static final String HOST_PREFIX = "__host-";

    public final String name;
    public final String value;
    public final String domain;
    public final boolean hostOnly;
    public final String path;
    public final boolean secure;
    public final boolean httpOnly;
    /** Strict, Lax, None or empty. */
    public final String sameSite;
    /** Null for a session cookie. */
    public final @Nullable Instant expiry;

    Cookie(SetCookie line, String domain, boolean hostOnly, String path, @Nullable Instant expiry) {
        name = line.name;
        value = line.value;
        this.domain = domain;
        this.hostOnly = hostOnly;
        this.path = path;
        secure = line.secure;
        httpOnly = line.httpOnly;
        sameSite = line.sameSite;
        this.expiry = expiry;
    }

    private Cookie(SetCookie line, String domain, boolean hostOnly, Url from, Instant now) {
        this(
                line,
                domain,
                hostOnly,
                line.path != null && line.path.startsWith("/") ? line.path : defaultPath(from),
                line.expiry(now));
    }

    /** Null for a cookie that this URL may not set. */
    static @Nullable Cookie admit(SetCookie line, Url from, Instant now) {
        if (line.secure ? !isSecure(from) : line.sameSite.equals("None")) {
            return null;
        }
        Cookie cookie = scoped(line, from, now);
        return cookie != null && cookie.keepsPromiseOfPrefix(line) ? cookie : null;
    }

    /** HTTPS, or a host on this machine, as browsers have it. */
    static boolean isSecure(Url url) {
        if (url.isHttps()) {
            return true;
        }
        String host = Hosts.withoutRootDot(url.host());
        return Hosts.isAddress(host)
                ? host.startsWith("127.") || host.equals("[::1]")
                : Hosts.isOrIsUnder(host, "localhost");
    }

    /** A new cookie replaces the one with an equal identity. */
    List<Object> identity() {
        return Arrays.asList(name, domain, hostOnly, path);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cookie cookie && facts().equals(cookie.facts());
    }

    @Override
    public int hashCode() {
        return facts().hashCode();
    }

    private List<@Nullable Object> facts() {
        return Arrays.<@Nullable Object>asList(identity(), value, secure, httpOnly, sameSite, expiry);
    }

    boolean hasExpired(Instant now) {
        return expiry != null && !expiry.isAfter(now);
    }

    boolean goesTo(Url url) {
        return (hostOnly ? url.host().equals(domain) : Hosts.isOrIsUnder(url.host(), domain))
                && covers(url.path())
                && (!secure || isSecure(url));
    }

    /** Whether this is a Secure cookie that the other, if it came over plain HTTP, could pass for. */
    boolean isShadowedBy(Cookie other) {
        return secure
                && name.equals(other.name)
                && covers(other.path)
                && (Hosts.isOrIsUnder(domain, other.domain) || Hosts.isOrIsUnder(other.domain, domain));
    }

    /** Null if the Domain attribute reaches beyond the sender's site. */
    private static @Nullable Cookie scoped(SetCookie line, Url from, Instant now) {
        String host = from.host();
        if (line.domain.isEmpty()) {
            return new Cookie(line, host, true, from, now);
        }
        // Lower-casing turns some other letters into ASCII, such as the Kelvin sign.
        boolean isAscii = line.domain.chars().allMatch(c -> c < 0x80);
        String domain = line.domain.toLowerCase(Locale.ROOT);
        if (!isAscii || !Hosts.isOrIsUnder(host, domain)) {
            return null;
        }
        if (!Hosts.isAddress(host)
                && PublicSuffixes.spansSites(Hosts.withoutRootDot(domain), Hosts.withoutRootDot(host))) {
            return domain.equals(host) ? new Cookie(line, host, true, from, now) : null;
        }
        return new Cookie(line, domain, false, from, now);
    }

    private boolean keepsPromiseOfPrefix(SetCookie line) {
        if (name.isEmpty()) {
            // The server would read the start of the value as a name.
            return !hasPrefix(value, SECURE_PREFIX) && !hasPrefix(value, HOST_PREFIX);
        }
        if (hasPrefix(name, HOST_PREFIX)) {
            return secure && hostOnly && line.path != null && path.equals("/");
        }
        return secure || !hasPrefix(name, SECURE_PREFIX);
    }

    private boolean covers(String other) {
        return other.equals(path)
                || (other.startsWith(path) && (path.endsWith("/") || other.charAt(path.length()) == '/'));
    }

    private static boolean hasPrefix(String text, String prefix) {
        return text.regionMatches(true, 0, prefix, 0, prefix.length());
    }

    private static String defaultPath(Url url) {
        return url.path().substring(0, Math.max(1, url.path().lastIndexOf('/')));
    }
}
