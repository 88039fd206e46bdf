package dev.kyjvm.internal.jackson.choice;

import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made once: ahead of time on a worker, or else by the first thread that needs it. */
final class MadeAhead<T> implements Supplier<T> {
    private final Supplier<T> maker;
    private volatile boolean isStarted;
    private @Nullable T value;
    private @Nullable LinkageError unreported;

    MadeAhead(Supplier<T> maker) {
        this.maker = maker;
    }

    boolean isStarted() {
        return isStarted;
    }

    void startOn(Executor workers) {
        isStarted = true;
        workers.execute(this::makeAhead);
    }

    /** Waits for a worker that is making the value. */
    @Override
    public synchronized T get() {
        LinkageError failure = unreported;
        if (failure != null) {
            unreported = null;
            throw failure;
        }
        if (value == null) {
            value = maker.get();
        }
        return value;
    }

    private synchronized void makeAhead() {
        try {
            var unused = get();
        } catch (LinkageError failure) {
            // A second try would be told only that some class has failed before.
            unreported = failure;
        } catch (RuntimeException repeatable) {
            // The thread that needs the value meets this itself.
        }
    }
}
