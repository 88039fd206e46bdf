package dev.kyjvm.internal.files;

import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A few threads for file work, which end when they are idle. Tasks with equal keys run one after another, in the order
 * of their submission. A disk that hangs holds only these threads and their bounded queues.
 */
public final class FileThreads {
    private static final int THREADS = 4;
    private static final int MOST_WAITING = 10_000;
    private static final int IDLE_SECONDS = 10;

    private final List<Executor> lanes = new ArrayList<>();

    public FileThreads(String name) {
        for (int i = 0; i < THREADS; i++) {
            lanes.add(new ThreadPoolExecutor(
                    0,
                    1,
                    IDLE_SECONDS,
                    TimeUnit.SECONDS,
                    new LinkedBlockingQueue<>(MOST_WAITING),
                    Workers.daemons(name)));
        }
    }

    /** The future completes on a worker, since what depends on it may block. */
    public <T> CompletableFuture<T> submit(Object key, Callable<T> task) {
        CompletableFuture<T> result = new CompletableFuture<>();
        try {
            lanes.get(Math.floorMod(key.hashCode(), THREADS)).execute(() -> run(task, result));
        } catch (RejectedExecutionException full) {
            result.completeExceptionally(new IOException("the disk does not keep up"));
        }
        return result;
    }

    private static <T> void run(Callable<T> task, CompletableFuture<T> result) {
        try {
            T value = task.call();
            Workers.POOL.execute(() -> result.complete(value));
        } catch (Throwable failure) {
            Workers.POOL.execute(() -> result.completeExceptionally(failure));
        }
    }
}
