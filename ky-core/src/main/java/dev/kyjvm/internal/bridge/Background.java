package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.threads.Workers;

/** Lends the library's worker threads to the outer modules. */
public final class Background {
    private Background() {}

    public static void run(Runnable task) {
        Workers.POOL.execute(task);
    }
}
