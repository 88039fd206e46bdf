package dev.kyjvm.internal.bridge;

import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rules of both languages' request holders: one run at a time, and only the newest changes the state. It starts no
 * work itself. {@code A} is the type of the arguments, {@code T} of the data, and {@code S} of a language's state.
 */
public final class NewestRequest<A extends @Nullable Object, T extends @Nullable Object, S> {
    private final StateFactory<T, S> states;
    private final Consumer<S> onChange;
    private List<A> lastArguments = Collections.emptyList();
    private @Nullable Run running;
    private @Nullable T data;

    /** Makes a language's own state class. */
    @FunctionalInterface
    public interface StateFactory<T extends @Nullable Object, S> {
        S of(@Nullable T data, @Nullable Throwable error, boolean loading, boolean aborted);
    }

    /** {@code onChange} runs under this object's lock, and so gets the states in their order. */
    public NewestRequest(StateFactory<T, S> states, Consumer<S> onChange) {
        this.states = states;
        this.onChange = onChange;
    }

    public synchronized void remember(A arguments) {
        lastArguments = Collections.singletonList(arguments);
    }

    public synchronized A lastArguments() {
        if (lastArguments.isEmpty()) {
            throw new IllegalStateException("There is nothing to refetch: call fetch with the arguments first");
        }
        return lastArguments.get(0);
    }

    /** Makes a new run the newest, and cancels the one before. {@code cancel} never runs under the lock. */
    public Run start(A arguments, Runnable cancel) {
        Run run = new Run(cancel);
        Run replaced;
        synchronized (this) {
            remember(arguments);
            replaced = running;
            running = run;
            onChange.accept(states.of(data, null, true, false));
        }
        if (replaced != null) {
            replaced.cancel.run();
        }
        return run;
    }

    public void abort() {
        Run run;
        synchronized (this) {
            run = running;
        }
        if (run != null) {
            run.abandon();
            run.cancel.run();
        }
    }

    /** One request. Once it has ended or is replaced, its methods change nothing. */
    public final class Run {
        private final Runnable cancel;

        private Run(Runnable cancel) {
            this.cancel = cancel;
        }

        /** Shows a part of the result, and goes on loading. */
        public void publish(T part) {
            synchronized (NewestRequest.this) {
                if (running == this) {
                    data = part;
                    onChange.accept(states.of(part, null, true, false));
                }
            }
        }

        /** {@code ifNewest} gets the new state under the lock, so that no newer run can end in between. */
        public void succeed(T result, Consumer<S> ifNewest) {
            synchronized (NewestRequest.this) {
                if (running == this) {
                    data = result;
                    ifNewest.accept(end(null, false));
                }
            }
        }

        /** Like {@link #succeed}, but the data stays as it was. */
        public void fail(Throwable error, Consumer<S> ifNewest) {
            synchronized (NewestRequest.this) {
                if (running == this) {
                    ifNewest.accept(end(error, false));
                }
            }
        }

        /** Ends without a result. Returns an aborted state, also where this run is no longer the newest. */
        public S abandon() {
            synchronized (NewestRequest.this) {
                return running == this ? end(null, true) : states.of(data, null, false, true);
            }
        }

        private S end(@Nullable Throwable error, boolean aborted) {
            running = null;
            S ended = states.of(data, error, false, aborted);
            onChange.accept(ended);
            return ended;
        }
    }
}
