package dev.kyjvm.internal.feature.ratelimit;

import java.time.Duration;
import java.time.Instant;

/** A token bucket that a server can pause. */
public final class Bucket {
    /** Keeps rounding from costing a second, tiny wait. */
    private static final double WHOLE = 1 - 1e-9;

    private final int capacity;
    private final double perSecond;
    private double tokens;
    private Instant countedAt;
    private Instant pausedUntil = Instant.MIN;

    public Bucket(int capacity, double perSecond, Instant now) {
        this.capacity = capacity;
        this.perSecond = perSecond;
        tokens = capacity;
        countedAt = now;
    }

    /** Takes a token and gives zero, or takes none and gives the time to the next. */
    public synchronized Duration take(Instant now) {
        Duration pause = pauseLeft(now);
        refill(now);
        if (!pause.isZero()) {
            return pause;
        }
        if (tokens < WHOLE) {
            return Duration.ofMillis((long) Math.ceil((WHOLE - tokens) * 1000 / perSecond));
        }
        tokens--;
        return Duration.ZERO;
    }

    public synchronized void pause(Instant until) {
        pausedUntil = until.isAfter(pausedUntil) ? until : pausedUntil;
    }

    public synchronized Duration pauseLeft(Instant now) {
        return now.isBefore(pausedUntil) ? Duration.between(now, pausedUntil) : Duration.ZERO;
    }

    /** Whether a new bucket would do the same. */
    public synchronized boolean isAtRest(Instant now) {
        refill(now);
        return tokens >= capacity && pauseLeft(now).isZero();
    }

    private void refill(Instant now) {
        double seconds =
                (now.getEpochSecond() - countedAt.getEpochSecond()) + (now.getNano() - countedAt.getNano()) / 1e9;
        tokens = Math.min(capacity, tokens + Math.max(0, seconds) * perSecond);
        countedAt = now;
    }
}
