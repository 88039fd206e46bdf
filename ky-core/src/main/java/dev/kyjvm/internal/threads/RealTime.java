package dev.kyjvm.internal.threads;

import dev.kyjvm.engine.Scheduler;
import java.time.Duration;
import java.util.PriorityQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The default scheduler: one daemon thread for every client, which ends when idle. Nearly every timeout is cancelled
 * long before it is due, so scheduling only pushes onto a stack, and wakes the thread only for a task that it would
 * miss.
 */
public final class RealTime implements Scheduler {
    public static final Scheduler INSTANCE = new RealTime();

    private static final Duration LONGEST_DELAY = Duration.ofDays(36_500);
    private static final long LONGEST_SLEEP = TimeUnit.SECONDS.toNanos(1);
    private static final long SLEEP_AFTER_FAILURE = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int IDLE_SLEEPS_BEFORE_EXIT = 5;

    private final AtomicReference<@Nullable Task> arrivals = new AtomicReference<>();
    private final AtomicReference<@Nullable Thread> thread = new AtomicReference<>();
    private volatile long wakesAt;

    private static final class Task implements Ticket {
        final long due;
        volatile @Nullable Runnable action;

        @Nullable
        Task earlier;

        Task(long due, Runnable action) {
            this.due = due;
            this.action = action;
        }

        @Override
        public void cancel() {
            action = null;
        }
    }

    private RealTime() {}

    @Override
    public Ticket schedule(Duration delay, Runnable action) {
        Task task = new Task(
                System.nanoTime() + (delay.compareTo(LONGEST_DELAY) > 0 ? LONGEST_DELAY : delay).toNanos(), action);
        Task top;
        do {
            top = arrivals.get();
            // Cancelled tasks are dropped on the way, or the collector would have to copy a long chain of them.
            Task live = top;
            while (live != null && live.action == null) {
                live = live.earlier;
            }
            task.earlier = live;
        } while (!arrivals.compareAndSet(top, task));
        Thread running = thread.get();
        if (running == null) {
            start();
        } else if (task.due - wakesAt < 0) {
            LockSupport.unpark(running);
        }
        return task;
    }

    private void start() {
        Thread fresh = Workers.daemons("ky-timer").newThread(new Loop());
        if (!thread.compareAndSet(null, fresh)) {
            return;
        }
        try {
            fresh.start();
        } catch (Throwable noThread) {
            // The next task tries again.
            thread.set(null);
            throw noThread;
        }
    }

    /** The timer thread. Any step may hit an OutOfMemoryError that some call caused, and must lose no task then. */
    private final class Loop implements Runnable {
        private final PriorityQueue<Task> waiting = new PriorityQueue<>((a, b) -> Long.signum(a.due - b.due));
        private @Nullable Task unsorted;
        private long cancelledRemovedAt = System.nanoTime();
        private int idleSleeps;

        @Override
        public void run() {
            while (idleSleeps < IDLE_SLEEPS_BEFORE_EXIT) {
                long sleep = SLEEP_AFTER_FAILURE;
                try {
                    sleep = turn() - System.nanoTime();
                } catch (Throwable failure) {
                    idleSleeps = 0;
                    report(failure);
                }
                // A task may have left the interrupt flag set, and parkNanos would then return at once.
                var unused = Thread.interrupted();
                LockSupport.parkNanos(sleep);
            }
            thread.set(null);
            if (arrivals.get() != null) {
                start();
            }
        }

        /** Runs the tasks that are due. Returns the nanoTime at which to wake up. */
        private long turn() {
            // Set wakesAt first. A task that arrives after takeArrivals() compares itself with it, and may wake us.
            long now = System.nanoTime();
            wakesAt = now + LONGEST_SLEEP;
            idleSleeps = takeArrivals() || !waiting.isEmpty() ? 0 : idleSleeps + 1;
            if (now - cancelledRemovedAt >= LONGEST_SLEEP) {
                cancelledRemovedAt = now;
                waiting.removeIf(task -> task.action == null);
            }
            long next = runDue(now + LONGEST_SLEEP);
            wakesAt = next;
            return next;
        }

        private boolean takeArrivals() {
            // A turn that failed may have left some.
            queueUnsorted();
            unsorted = arrivals.getAndSet(null);
            boolean any = unsorted != null;
            queueUnsorted();
            return any;
        }

        private void queueUnsorted() {
            for (Task task = unsorted; task != null; task = unsorted) {
                if (task.action != null) {
                    waiting.add(task);
                }
                unsorted = task.earlier;
                task.earlier = null;
            }
        }

        /** Returns when the next task is due, or {@code latest} if that is sooner. */
        private long runDue(long latest) {
            for (Task task = waiting.peek(); task != null; task = waiting.peek()) {
                Runnable action = task.action;
                if (action != null && task.due - System.nanoTime() > 0) {
                    return task.due - latest < 0 ? task.due : latest;
                }
                waiting.poll();
                try {
                    if (action != null) {
                        action.run();
                    }
                } catch (Throwable failure) {
                    report(failure);
                }
            }
            return latest;
        }

        private void report(Throwable failure) {
            Thread timer = Thread.currentThread();
            try {
                timer.getUncaughtExceptionHandler().uncaughtException(timer, failure);
            } catch (Throwable ignored) {
                // Printing needs memory too. The JVM ignores a handler's failure as well.
            }
        }
    }
}
