package dev.kyjvm.internal.threads;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs short tasks on a few threads. A busy thread takes task after task, so under load almost none costs a wake-up.
 *
 * <p>A task may block all the same, since it can be a user's callback. So while tasks wait, a watcher looks at the
 * progress. Where there is too little, a new shift of threads takes over the queue, and each such shift is larger.
 */
public final class BatchingWorkers implements Executor {
    public static final BatchingWorkers INSTANCE =
            new BatchingWorkers(Runtime.getRuntime().availableProcessors());

    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final int QUIET_TICKS_BEFORE_WATCHER_ENDS = 50;

    /** A thread that takes fewer tasks in a tick may be blocking in them, and loses little by a wake-up for each. */
    private static final int TASKS_A_TICK = 10;

    private static final ThreadLocal<@Nullable Worker> CURRENT = new ThreadLocal<>();

    private final int usualThreads;
    private final Queue<Runnable> arrivals = new ConcurrentLinkedQueue<>();

    /**
     * What the tasks themselves submit, such as a callback's next call. The two queues take turns. In one queue, a whole
     * batch of replies would be read before any next request went out.
     */
    private final Queue<Runnable> followUps = new ConcurrentLinkedQueue<>();

    private final LongAdder taken = new LongAdder();
    private final AtomicBoolean isWatched = new AtomicBoolean();

    /** Counts the threads that are trusted to come back to the queue soon. A new shift has a new counter. */
    private volatile AtomicInteger shift = new AtomicInteger();

    private BatchingWorkers(int usualThreads) {
        this.usualThreads = usualThreads;
    }

    @Override
    public void execute(Runnable task) {
        Worker worker = CURRENT.get();
        if (worker != null && worker.isServing()) {
            // This thread comes back to the queues soon, so no other is woken.
            followUps.add(task);
            ensureWatched();
        } else {
            arrivals.add(task);
            serveQueue();
        }
    }

    /** For code that is about to wait. If it runs here, another thread takes over at once and not after a tick. */
    public static void stepAside() {
        Worker worker = CURRENT.get();
        if (worker != null) {
            worker.handOver();
        }
    }

    private void serveQueue() {
        AtomicInteger joined = tryToJoin();
        if (joined != null) {
            start(joined);
        } else {
            ensureWatched();
        }
    }

    private boolean hasTasks() {
        return !arrivals.isEmpty() || !followUps.isEmpty();
    }

    /** Gives the shift, or null if that is full. */
    private @Nullable AtomicInteger tryToJoin() {
        AtomicInteger current = shift;
        for (int size = current.get(); size < usualThreads; size = current.get()) {
            if (current.compareAndSet(size, size + 1)) {
                return current;
            }
        }
        return null;
    }

    private void start(AtomicInteger joined) {
        try {
            Workers.POOL.execute(new Worker(joined));
        } catch (Throwable noThread) {
            joined.decrementAndGet();
            throw noThread;
        }
    }

    private void ensureWatched() {
        if (isWatched.get() || !isWatched.compareAndSet(false, true)) {
            return;
        }
        try {
            Workers.POOL.execute(this::watch);
        } catch (OutOfMemoryError noThread) {
            // The shift still serves the queue, and the next task tries again.
            isWatched.set(false);
        }
    }

    private void watch() {
        try {
            int threads = usualThreads;
            for (int quietTicks = 0; quietTicks < QUIET_TICKS_BEFORE_WATCHER_ENDS; ) {
                long before = taken.sum();
                LockSupport.parkNanos(TICK_NANOS);
                boolean isQuiet = !hasTasks();
                quietTicks = isQuiet ? quietTicks + 1 : 0;
                if (!isQuiet && taken.sum() - before < (long) TASKS_A_TICK * threads) {
                    threads = Math.max(usualThreads, Math.min(2 * threads, arrivals.size() + followUps.size()));
                    startShift(threads);
                } else {
                    threads = Math.max(usualThreads, threads / 2);
                }
            }
        } finally {
            isWatched.set(false);
            if (hasTasks()) {
                ensureWatched();
            }
        }
    }

    private void startShift(int threads) {
        AtomicInteger fresh = new AtomicInteger();
        shift = fresh;
        for (int i = 0; i < threads; i++) {
            fresh.incrementAndGet();
            start(fresh);
        }
    }

    private final class Worker implements Runnable {
        private @Nullable AtomicInteger joined;
        private boolean isFollowUpsTurn;

        Worker(AtomicInteger joined) {
            this.joined = joined;
        }

        @Override
        public void run() {
            CURRENT.set(this);
            try {
                while (joined != null) {
                    if (!runNext() || !isNeeded()) {
                        leave();
                        // A task that came just before may have counted on this thread.
                        joined = hasTasks() ? tryToJoin() : null;
                    }
                }
            } finally {
                CURRENT.remove();
                handOver();
            }
        }

        boolean isServing() {
            return shift.equals(joined);
        }

        void handOver() {
            leave();
            if (hasTasks()) {
                serveQueue();
            }
        }

        private boolean runNext() {
            isFollowUpsTurn = !isFollowUpsTurn;
            Runnable task = (isFollowUpsTurn ? followUps : arrivals).poll();
            if (task == null) {
                isFollowUpsTurn = !isFollowUpsTurn;
                task = (isFollowUpsTurn ? followUps : arrivals).poll();
            }
            if (task == null) {
                return false;
            }
            taken.increment();
            task.run();
            // An interrupt that was meant for this task must not reach the next.
            var unused = Thread.interrupted();
            return true;
        }

        private boolean isNeeded() {
            return isServing() && shift.get() <= usualThreads;
        }

        private void leave() {
            if (joined != null) {
                joined.decrementAndGet();
                joined = null;
            }
        }
    }
}
