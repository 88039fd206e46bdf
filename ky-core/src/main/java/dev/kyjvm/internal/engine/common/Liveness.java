package dev.kyjvm.internal.engine.common;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Tells when a shared connection has gone silent, as it does after a NAT or a load balancer has forgotten it. Nothing
 * fails on such a connection, so the only sign is a call that gives up while no other call hears anything either.
 */
public final class Liveness {
    /** One cancellation proves nothing, since a search field cancels a call at each key. This much silence does. */
    private static final long SILENCE_DESPITE_CANCELLATIONS = TimeUnit.SECONDS.toNanos(3);

    private final LongSupplier nanos;
    private volatile long lastHeard;
    private long unansweredSince;

    public Liveness(LongSupplier nanos) {
        this.nanos = nanos;
        lastHeard = nanos.getAsLong();
        unansweredSince = lastHeard - 1;
    }

    /** For an exchange that starts to wait for its head. The action may run more than once. */
    public Waiter waiter(Runnable onSilence) {
        return new Waiter(onSilence);
    }

    private boolean wasHeardAfter(long moment) {
        return lastHeard - moment > 0;
    }

    private synchronized boolean isSilentAfterCancelling(long waitingSince) {
        if (wasHeardAfter(unansweredSince)) {
            unansweredSince = waitingSince;
            return false;
        }
        return nanos.getAsLong() - unansweredSince >= SILENCE_DESPITE_CANCELLATIONS;
    }

    /** One exchange's view of the connection. */
    public final class Waiter {
        private final Runnable onSilence;
        private volatile long waitingSince = nanos.getAsLong();
        private volatile boolean isWaiting = true;

        private Waiter(Runnable onSilence) {
            this.onSilence = onSilence;
        }

        public void waits() {
            waitingSince = nanos.getAsLong();
            isWaiting = true;
        }

        public void heard() {
            isWaiting = false;
            lastHeard = nanos.getAsLong();
        }

        public void timedOut() {
            if (isUnanswered()) {
                onSilence.run();
            }
        }

        public void closed() {
            if (isUnanswered() && isSilentAfterCancelling(waitingSince)) {
                onSilence.run();
            }
        }

        private boolean isUnanswered() {
            return isWaiting && !wasHeardAfter(waitingSince);
        }
    }
}
