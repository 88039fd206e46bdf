package dev.kyjvm.engine;

import java.time.Duration;

/** Runs tasks later. Every wait and timeout of a client goes through one, so a test can put time under its control. */
public interface Scheduler {
    /**
     * Runs the task once, after the delay, and returns without waiting for it. The task is short and does not block.
     * Many threads may call this method at once.
     */
    Ticket schedule(Duration delay, Runnable task);

    /** A task that is waiting to run. */
    interface Ticket {
        /** Drops the task if it has not run yet. */
        void cancel();
    }
}
