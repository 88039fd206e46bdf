package dev.kyjvm;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rate limiter would not let the call wait, so nothing was sent. It is never retried. */
public final class RateLimitedException extends KyException {
    private static final long serialVersionUID = 1L;

    private final @Nullable Duration retryAfter;

    /** Makes this error for a call. Its cause is the error of the call's last attempt, if there was one. */
    public RateLimitedException(String what, @Nullable Duration retryAfter, CallState call) {
        super(what, call, call.lastError());
        this.retryAfter = retryAfter;
    }

    /** The time to the next token, where that is what was lacking. */
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }

    // Made anew, since the cause is each call's own last error.
    @Override
    KyException copyFor(CallState call) {
        return new RateLimitedException(what(), retryAfter, call);
    }
}
