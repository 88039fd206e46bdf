package dev.kyjvm;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.feature.cookie.CookieStore;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/**
 * Keeps cookies in memory, after RFC 6265bis. Thread-safe. Secure cookies work over HTTPS, and on localhost and loopback
 * addresses. Past 180 cookies for a domain or 3,000 in all, the least recently used go.
 */
public final class CookieJar {
    private final Clock clock;
    private final CookieStore store = new CookieStore();

    private CookieJar(Clock clock) {
        this.clock = clock;
    }

    public static CookieJar create() {
        return create(Clock.systemUTC());
    }

    public static CookieJar create(Clock clock) {
        return new CookieJar(clock);
    }

    /** Takes a Set-Cookie value as if this URL had sent it. False if the cookie is refused. */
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

    public void clear() {
        store.clear();
    }
}
