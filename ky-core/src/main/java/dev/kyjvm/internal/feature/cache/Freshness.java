package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.http.Request;
import dev.kyjvm.internal.format.time.HttpDate;
import java.time.Duration;
import java.time.Instant;

/** What may be done with a stored reply at one moment (RFC 9111, 4.2, and RFC 5861). Times are in milliseconds. */
public final class Freshness {
    private static final long KEPT_FOR_REVALIDATION = Duration.ofDays(1).toMillis();

    public final long age;
    private final long lifetime;
    private final CacheControl stored;
    private final CacheControl asked;
    private final CacheRules rules;
    private final boolean mustAsk;

    public Freshness(CacheEntry entry, Request request, CacheRules rules, long now) {
        this.rules = rules;
        stored = new CacheControl(entry.headers);
        asked = new CacheControl(request.headers());
        mustAsk = stored.has("no-cache")
                || asked.has("no-cache")
                || (!request.headers().contains("Cache-Control")
                        && CacheEntry.listed(request.headers(), "Pragma").contains("no-cache"));
        Instant date = entry.date();
        long sentAt = date == null ? entry.receivedAt : date.toEpochMilli();
        long statedAge = entry.statedAge();
        boolean isExplicit = stored.has("max-age") || entry.headers.contains("Expires");
        // Date is cut to whole seconds. The TTL is the client's own time, which a server's clock must not shorten.
        long apparent = isExplicit ? entry.receivedAt - sentAt - 999 : 0;
        age = Math.max(apparent, Math.max(0, statedAge) + entry.receivedAt - entry.requestedAt)
                + Math.max(0, now - entry.receivedAt);
        // A reply that hands out a cookie is meant for one caller.
        boolean livesByTtl = !isExplicit
                && entry.status == 200
                && !rules.ttl.isZero()
                && !stored.has("no-cache")
                && !entry.headers.contains("Set-Cookie")
                && !CacheEntry.listed(entry.headers, "Pragma").contains("no-cache");
        if (statedAge < 0) {
            // It has been in another cache, for a time that is not known.
            lifetime = 0;
        } else if (stored.has("max-age")) {
            lifetime = stored.millis("max-age");
        } else if (isExplicit) {
            Instant received = Instant.ofEpochMilli(entry.receivedAt);
            Instant expiry = HttpDate.parse(String.valueOf(entry.headers.get("Expires")), received);
            lifetime = expiry == null ? 0 : Math.max(0, expiry.toEpochMilli() - sentAt);
        } else {
            lifetime = livesByTtl ? rules.ttl.toMillis() : 0;
        }
    }

    public boolean isFresh() {
        return age < lifetime && !stored.has("no-cache");
    }

    /** Whether it answers the request without the server. */
    public boolean isUsable() {
        long allowedStale = !mayBeStale() || !asked.has("max-stale")
                ? 0
                : asked.hasValue("max-stale") ? asked.millis("max-stale") : Long.MAX_VALUE;
        return !mustAsk && isYoungEnough() && age + Math.max(0, asked.millis("min-fresh")) - lifetime < allowedStale;
    }

    public boolean isUsableWhileRevalidating() {
        return mayBeStale()
                && isYoungEnough()
                && !asked.has("min-fresh")
                && age - lifetime < window(stored, "stale-while-revalidate", rules.staleWhileRevalidate);
    }

    public boolean isUsableOnError() {
        return mayBeStale()
                && age - lifetime
                        < window(asked.has("stale-if-error") ? asked : stored, "stale-if-error", rules.staleIfError);
    }

    /** How long a store should keep it. */
    public Duration retention() {
        long windows = Math.max(
                window(stored, "stale-while-revalidate", rules.staleWhileRevalidate),
                window(stored, "stale-if-error", rules.staleIfError));
        return Duration.ofMillis(lifetime + Math.max(windows, KEPT_FOR_REVALIDATION));
    }

    private boolean mayBeStale() {
        return !mustAsk && !stored.has("must-revalidate");
    }

    private boolean isYoungEnough() {
        return !asked.has("max-age") || age < asked.millis("max-age");
    }

    private static long window(CacheControl control, String directive, Duration fallback) {
        return control.has(directive) ? control.millis(directive) : fallback.toMillis();
    }
}
