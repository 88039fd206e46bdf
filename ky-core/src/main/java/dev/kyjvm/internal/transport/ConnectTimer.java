package dev.kyjvm.internal.transport;

import dev.kyjvm.engine.Scheduler;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Enforces connectTimeout. It runs from the look-up until the connection is ready, and not while a request queues. */
final class ConnectTimer {
    private final HopTrace trace;
    private final Duration limit;
    private final Scheduler scheduler;
    private final Runnable abort;
    private Scheduler.@Nullable Ticket ticket;
    private boolean isStopped;

    ConnectTimer(HopTrace trace, Duration limit, Scheduler scheduler, Runnable abort) {
        this.trace = trace;
        this.limit = limit;
        this.scheduler = scheduler;
        this.abort = abort;
    }

    synchronized void followPhase() {
        if (isStopped || !trace.isConnecting()) {
            cancel();
        } else if (ticket == null) {
            ticket = scheduler.schedule(limit, this::expire);
        }
    }

    synchronized void stop() {
        isStopped = true;
        cancel();
    }

    private void cancel() {
        if (ticket != null) {
            ticket.cancel();
            ticket = null;
        }
    }

    private void expire() {
        if (trace.timeOutIfConnecting()) {
            abort.run();
        }
    }
}
