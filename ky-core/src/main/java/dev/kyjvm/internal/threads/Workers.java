package dev.kyjvm.internal.threads;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;

/** The threads on which users' code and file work run. */
public final class Workers {
    /** It has no bound, so that code that blocks on another call cannot starve that call. */
    public static final ExecutorService POOL = Executors.newCachedThreadPool(daemons("ky-call"));

    private Workers() {}

    public static ThreadFactory daemons(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }
}
