package dev.kyjvm.plugin.resilience;

import java.time.Duration;
import java.util.concurrent.CompletionStage;

/**
 * Token buckets that several clients share. A key is a digest of the scope. The methods must not block. Where a store
 * fails, or takes over a second, the limiter uses its local bucket.
 */
public interface RateLimitStore {
    /** Takes a token and gives zero, or takes none and gives the time to the next. A new bucket is full. */
    CompletionStage<Duration> take(String key, int capacity, double perSecond);

    /** Gives no token for this long. */
    CompletionStage<?> pause(String key, Duration time);
}
