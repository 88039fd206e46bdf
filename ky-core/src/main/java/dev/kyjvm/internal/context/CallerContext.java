package dev.kyjvm.internal.context;

import dev.kyjvm.ContextCarrier;
import dev.kyjvm.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What the caller's thread held when a call started. It is current wherever the call runs the user's code. */
public final class CallerContext {
    private static final CallerContext NONE = new CallerContext(null);
    private static final ThreadLocal<@Nullable CallerContext> CURRENT = new ThreadLocal<>();

    private final List<ContextCarrier.Snapshot> snapshots = new ArrayList<>();

    /** The thread that made a blocking call. It already has the context, so nothing is set on it. */
    private final @Nullable Thread blockedCaller;

    private volatile @Nullable Throwable failure;
    private volatile @Nullable Executor callingThread;

    private CallerContext(@Nullable Thread blockedCaller) {
        this.blockedCaller = blockedCaller;
    }

    /** Takes a snapshot of this thread. A carrier's exception is not thrown, but kept as {@link #failure()}. */
    public static CallerContext capture(List<ContextCarrier> usersCarriers, boolean callerBlocks) {
        CallerContext context = new CallerContext(callerBlocks ? Thread.currentThread() : null);
        try {
            BuiltInCarriers.ALL.forEach(carrier -> context.snapshots.add(carrier.capture()));
            usersCarriers.forEach(carrier -> context.snapshots.add(carrier.capture()));
        } catch (Throwable thrown) {
            context.failure = thrown;
        }
        return context;
    }

    /** The context of the call that this thread is working for, or an empty one. */
    public static CallerContext current() {
        CallerContext current = CURRENT.get();
        return current == null ? NONE : current;
    }

    /** A carrier's failure. The call must end with it, since it would otherwise go on without its context. */
    public @Nullable Throwable failure() {
        return failure;
    }

    /** The values of the user's {@code carry} options. They may identify a user, so cache keys can include them. */
    public List<@Nullable Object> carriedValues() {
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = BuiltInCarriers.ALL.size(); i < snapshots.size(); i++) {
            ContextCarrier.Snapshot snapshot = snapshots.get(i);
            values.add(snapshot instanceof ThreadLocalCarrier<?>.Value value ? value.captured : snapshot);
        }
        return values;
    }

    /** Runs tasks on worker threads, in this context. */
    public Executor workers() {
        return task -> Workers.POOL.execute(around(task));
    }

    /** Runs the user's suppliers and listeners on the thread that waits for the call. Null where none does. */
    public @Nullable Executor callingThread() {
        return callingThread;
    }

    public void setCallingThread(Executor executor) {
        callingThread = executor;
    }

    public Runnable around(Runnable task) {
        return () -> {
            try (ContextCarrier.Scope unused = makeCurrent()) {
                task.run();
            }
        };
    }

    public <T extends @Nullable Object> T get(Supplier<T> work) {
        try (ContextCarrier.Scope unused = makeCurrent()) {
            return work.get();
        }
    }

    /** Neither this nor the scope ever throws, since coroutines call them where nothing could catch it. */
    public ContextCarrier.Scope makeCurrent() {
        CallerContext outer = CURRENT.get();
        CURRENT.set(this);
        List<ContextCarrier.Scope> scopes =
                Thread.currentThread().equals(blockedCaller) ? Collections.emptyList() : openScopes();
        return () -> {
            for (int i = scopes.size() - 1; i >= 0; i--) {
                close(scopes.get(i));
            }
            CURRENT.set(outer);
        };
    }

    private List<ContextCarrier.Scope> openScopes() {
        List<ContextCarrier.Scope> scopes = new ArrayList<>(snapshots.size());
        try {
            for (ContextCarrier.Snapshot snapshot : snapshots) {
                scopes.add(snapshot.makeCurrent());
            }
        } catch (Throwable thrown) {
            failure = thrown;
        }
        return scopes;
    }

    private static void close(ContextCarrier.Scope scope) {
        try {
            scope.close();
        } catch (Throwable thrown) {
            LoggerFactory.getLogger("dev.kyjvm").warn("A context carrier could not restore its thread", thrown);
        }
    }
}
