package dev.kyjvm.netty.internal.threads;

import io.netty.util.concurrent.FastThreadLocalThread;
import java.security.PrivilegedAction;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The threads of all engines. They are daemons, and end when they are idle. */
public final class Threads {
    private static final int IDLE_SECONDS = 5;
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    /** For what can block, such as a look-up in DNS. It has no bound, so that one slow host delays no other. */
    public static final Executor BLOCKING = new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_SECONDS, TimeUnit.SECONDS, new SynchronousQueue<>(), daemons("ky-netty-lookup"));

    /** For the arithmetic and certificate checks of TLS handshakes, which would hold up an event loop's other calls. */
    public static final Executor HANDSHAKES = fixed(Math.max(4, CORES), "ky-netty-handshake");

    /** With fewer, cores stand idle under load while the workers and the loops wait for each other. */
    static final int EVENT_LOOPS = CORES;

    private Threads() {}

    /** These threads serve every caller, so they inherit no priority, class loader or thread-local from their creator. */
    @SuppressWarnings("ThreadPriorityCheck") // It undoes an inherited priority.
    static ThreadFactory daemons(String name) {
        return task -> {
            Thread thread = unrelatedThread(task, name);
            thread.setDaemon(true);
            thread.setPriority(Thread.NORM_PRIORITY);
            thread.setContextClassLoader(Threads.class.getClassLoader());
            return thread;
        };
    }

    /**
     * Netty's thread class has faster thread-locals, but cannot refuse inherited ones. It gets none, because event loops
     * are started only by the threads of {@link #BLOCKING}.
     */
    static Thread eventLoop(Runnable task) {
        Thread thread = new FastThreadLocalThread(task, "ky-netty");
        thread.setDaemon(true);
        return thread;
    }

    private static Executor fixed(int threads, String name) {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                threads, threads, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), daemons(name));
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    @SuppressWarnings({"removal", "deprecation"})
    private static Thread unrelatedThread(Runnable task, String name) {
        PrivilegedAction<Thread> create = () -> new Thread(rootGroup(), task, name, 0, false);
        try {
            // Before JDK 24, a new thread otherwise holds the class loader of every class on this stack.
            return java.security.AccessController.doPrivileged(create);
        } catch (NoClassDefFoundError removedFromTheJdk) {
            return create.run();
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
