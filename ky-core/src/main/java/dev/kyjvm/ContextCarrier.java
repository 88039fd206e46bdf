package dev.kyjvm;

/**
 * Takes a piece of the caller's context, such as a security context, to the other threads on which a call runs your
 * code. For a plain thread-local, {@link Options.Builder#carry(ThreadLocal)} is enough.
 *
 * <pre>{@code
 * api.extend(o -> o.carry(() -> {
 *     String callers = Tenants.current();
 *     return () -> {
 *         String before = Tenants.current();
 *         Tenants.set(callers);
 *         return () -> Tenants.set(before);
 *     };
 * }));
 * }</pre>
 *
 * <p>A carrier serves many calls at once, and a snapshot can be current on several threads at once. An exception from
 * {@link #capture} or {@link Snapshot#makeCurrent} fails the call unchanged. One from {@link Scope#close} is logged.
 */
@FunctionalInterface
public interface ContextCarrier {
    /** Runs on the caller's thread, once, when a call starts. */
    Snapshot capture();

    /**
     * The context that one call started with. It may decide a call's credentials, so a cache behind hop interceptors
     * shares a reply only between calls whose snapshots are equal.
     */
    @FunctionalInterface
    interface Snapshot {
        /** Makes it current on this thread. This runs each time that the call resumes, so it should be quick. */
        Scope makeCurrent();
    }

    /** The time for which a snapshot is current on one thread. */
    @FunctionalInterface
    interface Scope extends AutoCloseable {
        /** Puts back what the thread had before. It runs on the thread that made the snapshot current. */
        @Override
        void close();
    }
}
