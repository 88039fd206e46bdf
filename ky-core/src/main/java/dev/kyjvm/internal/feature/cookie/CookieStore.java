package dev.kyjvm.internal.feature.cookie;

import dev.kyjvm.http.Url;
import java.time.Instant;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The cookies of one jar: their replacement, order and eviction after RFC 6265bis. Thread-safe. */
public final class CookieStore {
    private static final int MOST_FOR_A_DOMAIN = 180;
    private static final int MOST = 3000;

    private static final Comparator<Stored> LEAST_RECENTLY_USED = Comparator.comparingLong(stored -> stored.lastUse);
    private static final Comparator<Stored> SECURE_LAST = Comparator.comparing(stored -> stored.cookie.secure);

    /** By identity, in the order of creation. A replacement keeps the place of the cookie that it replaces. */
    private final Map<List<Object>, Stored> cookies = new LinkedHashMap<>();

    /** Orders the uses, which a coarse or corrected clock would not. */
    private long uses;

    private long revision;

    private long clears;

    /** False if the cookie is refused, as it is if the number of {@link #clears} has grown since it was asked for. */
    public boolean add(Url from, String setCookie, Instant now, long clearsBefore) {
        SetCookie line = SetCookie.parse(setCookie);
        Cookie cookie = line == null ? null : Cookie.admit(line, from, now);
        return cookie != null && store(cookie, Cookie.isSecure(from), now, clearsBefore);
    }

    public synchronized List<Map.Entry<String, String>> retrieve(Url url, Instant now) {
        evictExpired(now);
        uses++;
        List<Cookie> matching = new ArrayList<>();
        for (Stored stored : cookies.values()) {
            if (stored.cookie.goesTo(url)) {
                stored.lastUse = uses;
                matching.add(stored.cookie);
            }
        }
        matching.sort(Comparator.comparingInt(cookie -> -cookie.path.length()));
        List<Map.Entry<String, String>> pairs = new ArrayList<>();
        matching.forEach(cookie -> pairs.add(new SimpleImmutableEntry<>(cookie.name, cookie.value)));
        return Collections.unmodifiableList(pairs);
    }

    public synchronized void clear() {
        cookies.clear();
        revision++;
        clears++;
    }

    public synchronized long clears() {
        return clears;
    }

    /** In the order of creation. */
    public synchronized List<Cookie> all(Instant now) {
        evictExpired(now);
        return cookies.values().stream().map(stored -> stored.cookie).collect(Collectors.toList());
    }

    /** Takes cookies that a jar has admitted before. Those that have expired since replace nothing. */
    public synchronized void restore(List<Cookie> saved, Instant now) {
        evictExpired(now);
        saved.stream().filter(cookie -> !cookie.hasExpired(now)).forEach(this::put);
    }

    /** Grows when a cookie is added, changed or removed. An expiry does not count, nor does a cookie that is set again. */
    public synchronized long revision() {
        return revision;
    }

    private synchronized boolean store(Cookie cookie, boolean fromSecureUrl, Instant now, long clearsBefore) {
        if (clears != clearsBefore) {
            return false;
        }
        evictExpired(now);
        if (!fromSecureUrl && cookies.values().stream().anyMatch(old -> old.cookie.isShadowedBy(cookie))) {
            return false;
        }
        if (cookie.hasExpired(now)) {
            if (cookies.remove(cookie.identity()) != null) {
                revision++;
            }
            return true;
        }
        put(cookie);
        return cookies.containsKey(cookie.identity());
    }

    private void put(Cookie cookie) {
        uses++;
        Stored replaced = cookies.put(cookie.identity(), new Stored(cookie, uses));
        if (replaced == null || !replaced.cookie.equals(cookie)) {
            revision++;
        }
        evictExcess(cookie.domain);
    }

    private void evictExpired(Instant now) {
        cookies.values().removeIf(stored -> stored.cookie.hasExpired(now));
    }

    private void evictExcess(String domain) {
        List<Stored> ofDomain = cookies.values().stream()
                .filter(stored -> stored.cookie.domain.equals(domain))
                .collect(Collectors.toList());
        if (ofDomain.size() > MOST_FOR_A_DOMAIN) {
            evictFirst(ofDomain, SECURE_LAST.thenComparing(LEAST_RECENTLY_USED));
        } else if (cookies.size() > MOST) {
            evictFirst(cookies.values(), LEAST_RECENTLY_USED);
        }
    }

    private void evictFirst(Collection<Stored> candidates, Comparator<Stored> order) {
        cookies.remove(Collections.min(candidates, order).cookie.identity());
    }

    private static final class Stored {
        final Cookie cookie;
        long lastUse;

        Stored(Cookie cookie, long lastUse) {
            this.cookie = cookie;
            this.lastUse = lastUse;
        }
    }
}
