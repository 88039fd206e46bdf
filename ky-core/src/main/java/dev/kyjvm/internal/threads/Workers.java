package dev.kyjvm.internal.threads;

import dev.kyjvm.internal.android.BeyondAndroid26;
import java.security.PrivilegedAction;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;

/** The threads on which users' code and file work run. */
public final class Workers {
    /** It has no bound, so that code that blocks on another call cannot starve that call. */
    public static final ExecutorService POOL = Executors.newCachedThreadPool(daemons("ky-call"));

    private Workers() {}

    /**
     * These threads serve every caller, so they inherit no priority, class loader or thread-local from their creator.
     */
    @SuppressWarnings("ThreadPriorityCheck") // It undoes an inherited priority.
    public static ThreadFactory daemons(String name) {
        return task -> {
            Thread thread = unrelatedThread(task, name);
            thread.setDaemon(true);
            thread.setPriority(Thread.NORM_PRIORITY);
            thread.setContextClassLoader(Workers.class.getClassLoader());
            return thread;
        };
    }

    @SuppressWarnings({"removal", "deprecation"})
    private static Thread unrelatedThread(Runnable task, String name) {
        PrivilegedAction<Thread> create = () -> withoutThreadLocals(task, name);
        try {
            // Before JDK 24, a new thread otherwise holds the class loader of every class on this stack.
            return java.security.AccessController.doPrivileged(create);
        } catch (NoClassDefFoundError removedFromTheJdk) {
            return create.run();
        }
    }

    @BeyondAndroid26
    private static Thread withoutThreadLocals(Runnable task, String name) {
        try {
            return new Thread(rootGroup(), task, name, 0, false);
        } catch (NoSuchMethodError olderAndroid) {
            return new Thread(task, name);
        }
    }

    private static ThreadGroup rootGroup() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        return group;
    }
}
