package dev.kyjvm;

import dev.kyjvm.internal.feature.cookie.Cookie;
import dev.kyjvm.internal.feature.cookie.CookieLine;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A cookie as a {@link CookieJar} holds it, with all its attributes. It is immutable, and equal to one that agrees in
 * all of them. Its {@code toString} does not show the value.
 *
 * <pre>{@code
 * CookieJar jar = CookieJar.create();
 * List<String> saved = jar.all().stream().map(StoredCookie::encode).collect(Collectors.toList());
 * jar.addAll(saved.stream().map(StoredCookie::decode).collect(Collectors.toList()));
 * }</pre>
 */
public final class StoredCookie {
    final Cookie cookie;

    StoredCookie(Cookie cookie) {
        this.cookie = cookie;
    }

    /**
     * Reads what {@link #encode} wrote, in this release or an earlier one.
     *
     * @throws IllegalArgumentException if the text is damaged, or needs a newer release. The message does not quote it.
     */
    public static StoredCookie decode(String encoded) {
        return new StoredCookie(CookieLine.decode(encoded));
    }

    /** One line of printable ASCII with all attributes, a format version and a checksum. It is not encrypted. */
    public String encode() {
        return CookieLine.encode(cookie);
    }

    /** Empty for a cookie that was set without a name. */
    public String name() {
        return cookie.name;
    }

    /** As the server sent it, with any quotes. */
    public String value() {
        return cookie.value;
    }

    /** The Domain attribute without a leading dot, or else the host that set the cookie. */
    public String domain() {
        return cookie.domain;
    }

    /** Whether it goes to its {@link #domain} alone, and not to the hosts under that. */
    public boolean isHostOnly() {
        return cookie.hostOnly;
    }

    /** The Path attribute, or else the folder of the URL that set the cookie. */
    public String path() {
        return cookie.path;
    }

    /** Whether it goes only to secure URLs. */
    public boolean isSecure() {
        return cookie.secure;
    }

    /** Whether a browser would hide it from scripts. A jar sends it all the same. */
    public boolean isHttpOnly() {
        return cookie.httpOnly;
    }

    /** {@code Strict}, {@code Lax}, {@code None}, or null if the server named none of them. A jar sends it regardless. */
    public @Nullable String sameSite() {
        return cookie.sameSite.isEmpty() ? null : cookie.sameSite;
    }

    /** Null for a session cookie. */
    public @Nullable Instant expiresAt() {
        return cookie.expiry;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StoredCookie stored && cookie.equals(stored.cookie);
    }

    @Override
    public int hashCode() {
        return cookie.hashCode();
    }

    @Override
    public String toString() {
        return "Cookie " + cookie.name + " for " + cookie.domain + cookie.path;
    }
}
