package dev.kyjvm;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.feature.cookie.CookieStore;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/**
 * Keeps cookies in memory, by the rules of RFC 6265bis. A client without a jar keeps no cookies. A jar is thread-safe,
 * and clients can share one.
 *
 * <pre>{@code
 * Ky browser = Ky.create(o -> o.cookies(CookieJar.create()));
 * }</pre>
 *
 * <p>Secure cookies work over HTTPS, and on localhost and loopback addresses. A jar holds 180 cookies for a domain and
 * 3,000 in all. Past either limit, it drops the least recently used cookie.
 */
public final class CookieJar {
    private final Clock clock;
    private final CookieStore store = new CookieStore();

    private CookieJar(Clock clock) {
        this.clock = clock;
    }

    /** Creates an empty jar whose cookies expire by the system's clock. */
    public static CookieJar create() {
        return create(Clock.systemUTC());
    }

    /**
     * Creates an empty jar whose cookies expire by this clock. A jar does not read the client's {@code clock} option.
     */
    public static CookieJar create(Clock clock) {
        return new CookieJar(clock);
    }

    /**
     * Stores a cookie as if a reply from this URL had brought this Set-Cookie value.
     *
     * @return false if the cookie is refused, for example because its domain is another site's
     */
    public boolean add(Url from, String setCookie) {
        return store.add(from, setCookie, clock.instant());
    }

    /**
     * The names and values that a request to this URL carries, those with longer paths first. A cookie that was set
     * without a name has an empty one.
     */
    public List<Map.Entry<String, String>> cookiesFor(Url url) {
        return store.retrieve(url, clock.instant());
    }

    /** Removes every cookie, as at a logout. */
    public void clear() {
        store.clear();
    }
}
