package dev.kyjvm;

import java.time.Duration;

/** The circuit breaker is open, so nothing was sent. It is never retried. */
public final class CircuitOpenException extends KyException {
    private static final long serialVersionUID = 1L;

    private final Duration retryAfter;

    /** Makes this error for a call. Its cause is the error of the call's last attempt, if there was one. */
    public CircuitOpenException(Duration retryAfter, CallState call) {
        super(
                "the circuit breaker is open; a probe can pass in " + retryAfter.toMillis() + " ms at the earliest",
                call,
                call.lastError());
        this.retryAfter = retryAfter;
    }

    /** The time until a probe can pass. It is zero while another probe is out. */
    public Duration retryAfter() {
        return retryAfter;
    }

    // Made anew, since the cause is each call's own last error.
    @Override
    KyException copyFor(CallState call) {
        return new CircuitOpenException(retryAfter, call);
    }
}
