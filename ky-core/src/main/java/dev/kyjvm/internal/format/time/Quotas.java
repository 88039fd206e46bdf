package dev.kyjvm.internal.format.time;

import dev.kyjvm.http.Headers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The quotas that a reply reports in its rate limit headers. */
public final class Quotas {
    /** The standard headers come first. */
    private final List<Quota> quotas = new ArrayList<>();

    private final Headers headers;
    private final Instant now;

    public Quotas(Headers headers, Instant now) {
        this.headers = headers;
        this.now = now;
        if (headers.contains("RateLimit")) {
            quotas.addAll(RateLimitField.parse(joined("RateLimit"), now));
        }
        add("RateLimit-Remaining", "RateLimit-Reset");
        // A delay is preferred to a point in time, which is wrong if the server's clock differs from ours.
        boolean hasDelay = headers.contains("X-RateLimit-Reset-After");
        add("X-RateLimit-Remaining", hasDelay ? "X-RateLimit-Reset-After" : "X-RateLimit-Reset");
        add("X-Rate-Limit-Remaining", "X-Rate-Limit-Reset");
        add("Rate-Limit-Remaining", "Rate-Limit-Reset");
        add("X-RateLimit-Remaining-Requests", "X-RateLimit-Reset-Requests");
        add("X-RateLimit-Remaining-Tokens", "X-RateLimit-Reset-Tokens");
    }

    public boolean isAnyUsedUp() {
        return quotas.stream().anyMatch(Quota::isUsedUp);
    }

    /**
     * The time until every used-up quota is back, or null if the reply does not tell. It is also null while quota
     * remains, since many servers send a reset with every reply.
     */
    public @Nullable Duration untilReset() {
        Optional<Duration> latest = resetsOf(Quota::isUsedUp).max(Comparator.naturalOrder());
        if (latest.isPresent()) {
            return latest.get();
        }
        if (!isAnyUsedUp() && quotas.stream().anyMatch(Quota::remains)) {
            return null;
        }
        return resetsOf(quota -> !quota.remains()).findFirst().orElse(null);
    }

    private Stream<Duration> resetsOf(Predicate<Quota> chosen) {
        return quotas.stream().filter(chosen).map(quota -> quota.reset).filter(Objects::nonNull);
    }

    /** A server with several windows lists them in step: counts of {@code 0, 900} with resets of {@code 1, 3600}. */
    private void add(String countHeader, String resetHeader) {
        if (!headers.contains(countHeader) && !headers.contains(resetHeader)) {
            return;
        }
        String[] counts = joined(countHeader).split(",", -1);
        // The comma after the weekday of a date separates nothing.
        String[] resets = joined(resetHeader).split("(?<!Mon|Tue|Wed|Thu|Fri|Sat|Sun|day),", -1);
        for (int i = 0; i < counts.length; i++) {
            quotas.add(new Quota(counts[i], resets[Math.min(i, resets.length - 1)], now));
        }
    }

    private String joined(String header) {
        return String.join(",", headers.values(header));
    }
}
