package dev.kyjvm.internal.feature.ratelimit;

import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.format.time.Quotas;
import dev.kyjvm.internal.format.time.ServerWait;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.plugin.resilience.RateLimitStore;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The settings of one rate limiter. */
public final class RateRules {
    private static final Duration LONGEST_PAUSE = Duration.ofHours(1);
    private static final Duration PAUSE_WITHOUT_RESET = Duration.ofSeconds(1);

    /** Until then the store is left alone, since it was slow. */
    public volatile Instant storeRestsUntil = Instant.MIN;

    public Function<Request, String> scope = request -> request.url().origin();
    public int capacity = 10;
    public double perSecond = 5;
    public int maxQueue = 1000;
    public int maxInFlight = Integer.MAX_VALUE;
    public Duration maxWait = Duration.ofSeconds(60);
    public @Nullable RateLimitStore store;

    /** For how long this reply asks the whole scope to keep still; null if it does not. */
    public @Nullable Duration pauseAskedBy(Response response, Instant now) {
        Headers headers = response.headers();
        Quotas quotas = new Quotas(headers, now);
        Duration wait = null;
        if (response.status() == 429 || quotas.isAnyUsedUp()) {
            wait = ServerWait.of(headers, now);
        } else if (response.status() == 403) {
            // Most are refusals of another kind, so a reset alone pauses nothing.
            wait = ServerWait.retryAfter(headers, now);
        }
        if (wait == null && quotas.isAnyUsedUp()) {
            Duration reset = quotas.untilReset();
            wait = reset == null ? PAUSE_WITHOUT_RESET : reset;
        }
        return wait != null && wait.compareTo(LONGEST_PAUSE) > 0 ? LONGEST_PAUSE : wait;
    }

    /** The public class makes its stage through this, since Javadoc cannot find a Kotlin class that it imports. */
    public Hook.Action newStage() {
        return new RateLimitStage(this);
    }
}
