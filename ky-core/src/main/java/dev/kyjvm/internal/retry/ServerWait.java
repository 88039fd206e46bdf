package dev.kyjvm.internal.retry;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads how long a server asks to be left alone. */
public final class ServerWait {
    /** About 292 years: the longest wait whose {@code toNanos()} does not overflow. */
    static final Duration LONGEST = Duration.ofSeconds(Long.MAX_VALUE / 1_000_000_000);

    private static final String[] HEADERS = {
        "Retry-After", "RateLimit-Reset", "X-RateLimit-Retry-After", "X-RateLimit-Reset", "X-Rate-Limit-Reset",
    };

    /** As a delay this would be over 31 years, so from here on a reset is a point in time. */
    private static final long FIRST_EPOCH_SECOND = 1_000_000_000;

    private ServerWait() {}

    /**
     * Returns the wait, zero for a time that has passed; or null if there is none. The first header present decides,
     * even when it is unreadable.
     *
     * @param header gives the value of a response header, or null
     */
    public static @Nullable Duration of(Function<String, @Nullable String> header, Instant now) {
        for (String name : HEADERS) {
            String value = header.apply(name);
            if (value != null) {
                return read(value.trim(), name.endsWith("-Reset"), now);
            }
        }
        return null;
    }

    private static @Nullable Duration read(String value, boolean mayBeEpoch, Instant now) {
        long seconds = parseSeconds(value);
        if (seconds < 0) {
            Instant date = HttpDate.parse(value, now);
            return date == null ? null : until(date, now);
        }
        if (mayBeEpoch && seconds >= FIRST_EPOCH_SECOND) {
            return until(Instant.ofEpochSecond(seconds), now);
        }
        return capped(Duration.ofSeconds(seconds));
    }

    /** Returns -1 unless the value is all digits. */
    private static long parseSeconds(String value) {
        long seconds = 0;
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c < '0' || c > '9') {
                return -1;
            }
            seconds = Math.min(seconds * 10 + (c - '0'), Instant.MAX.getEpochSecond());
        }
        return value.isEmpty() ? -1 : seconds;
    }

    private static Duration until(Instant time, Instant now) {
        return time.isAfter(now) ? capped(Duration.between(now, time)) : Duration.ZERO;
    }

    private static Duration capped(Duration wait) {
        return wait.compareTo(LONGEST) > 0 ? LONGEST : wait;
    }
}
