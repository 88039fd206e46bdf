package dev.kyjvm;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.cookie.Cookie;
import java.time.Clock;
import java.time.Instant;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Keeps cookies in memory, after RFC 6265. Thread-safe. Past 180 for a domain or 3,000 in all, the oldest go. */
public final class CookieJar {
    private static final int MOST_FOR_A_DOMAIN = 180;
    private static final int MOST = 3000;

    private final Clock clock;
    /** In the order of creation. */
    private final List<Cookie> cookies = new ArrayList<>();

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
        Instant now = clock.instant();
        Cookie cookie = Cookie.parse(setCookie, from, now);
        return cookie != null && store(cookie, from.isHttps(), now);
    }

    /** The names and values that a request to this URL carries, those with longer paths first. */
    public synchronized List<Map.Entry<String, String>> cookiesFor(Url url) {
        Instant now = clock.instant();
        List<Map.Entry<String, String>> found = new ArrayList<>();
        cookies.stream()
                .filter(cookie -> cookie.goesTo(url) && !cookie.hasExpired(now))
                .sorted(Comparator.comparingInt(cookie -> -cookie.path.length()))
                .forEach(cookie -> found.add(new SimpleImmutableEntry<>(cookie.name, cookie.value)));
        return Collections.unmodifiableList(found);
    }

    public synchronized void clear() {
        cookies.clear();
    }

    private synchronized boolean store(Cookie cookie, boolean overHttps, Instant now) {
        cookies.removeIf(old -> old.hasExpired(now));
        if (!overHttps && cookies.stream().anyMatch(old -> old.isShadowedBy(cookie))) {
            return false;
        }
        cookies.replaceAll(old -> old.isReplacedBy(cookie) ? cookie : old);
        if (cookie.hasExpired(now)) {
            cookies.remove(cookie);
        } else if (!cookies.contains(cookie)) {
            cookies.add(cookie);
            trim(old -> old.domain.equals(cookie.domain), MOST_FOR_A_DOMAIN);
            trim(old -> true, MOST);
        }
        return true;
    }

    private void trim(Predicate<Cookie> counted, int limit) {
        if (cookies.stream().filter(counted).count() > limit) {
            cookies.stream().filter(counted).findFirst().ifPresent(cookies::remove);
        }
    }
}
