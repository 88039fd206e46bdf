package dev.kyjvm.internal.bridge;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A value whose listeners each get its changes in order and one at a time, on an executor of their own. It is to Java
 * what a StateFlow is to Kotlin.
 *
 * <p>A change takes two steps, because an executor may run a listener on the spot. Call {@link #set} under the lock that
 * orders the changes, and {@link #dispatch} after leaving it.
 */
public final class ObservedValue<V> {
    private final BiPredicate<V, V> canSkip;
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private volatile V value;

    /** {@code canSkip} says whether a value that a listener has yet to get may give way to the one after it. */
    public ObservedValue(V first, BiPredicate<V, V> canSkip) {
        this.value = first;
        this.canSkip = canSkip;
    }

    public V get() {
        return value;
    }

    public synchronized void set(V next) {
        value = next;
        for (Listener listener : listeners) {
            V last = listener.waiting.peekLast();
            if (last != null && canSkip.test(last, next)) {
                listener.waiting.removeLast();
            }
            listener.waiting.add(next);
        }
    }

    public void dispatch() {
        listeners.forEach(Listener::dispatch);
    }

    /** The listener gets the current value first. Returns what removes it. */
    public Runnable listen(Executor executor, Consumer<? super V> action) {
        Listener listener =
                new Listener(Objects.requireNonNull(executor, "executor"), Objects.requireNonNull(action, "listener"));
        synchronized (this) {
            listener.waiting.add(value);
            listeners.add(listener);
        }
        listener.dispatch();
        return listener::remove;
    }

    public void removeListeners() {
        listeners.forEach(Listener::remove);
    }

    private static void warn(String message, Throwable failure) {
        LoggerFactory.getLogger("dev.kyjvm").warn(message, failure);
    }

    /** The outer object's lock guards its fields. */
    private final class Listener {
        private final Executor executor;
        private final Consumer<? super V> action;
        private final Deque<V> waiting = new ArrayDeque<>();
        private boolean hasTask;

        Listener(Executor executor, Consumer<? super V> action) {
            this.executor = executor;
            this.action = action;
        }

        /** A loop, since recursion would overflow the stack where the executor runs its tasks on the spot. */
        void dispatch() {
            while (claimTask()) {
                // Whichever ends last, the task or the call that submits it, looks for more.
                AtomicBoolean otherHasEnded = new AtomicBoolean();
                try {
                    executor.execute(() -> {
                        deliver();
                        if (otherHasEnded.getAndSet(true)) {
                            dispatch();
                        }
                    });
                } catch (RuntimeException refusal) {
                    keepOnlyNewest();
                    warn("The executor of a holder's listener refused its task; the next change tries again", refusal);
                }
                if (!otherHasEnded.getAndSet(true)) {
                    return;
                }
            }
        }

        void remove() {
            synchronized (ObservedValue.this) {
                listeners.remove(this);
                waiting.clear();
            }
        }

        private boolean claimTask() {
            synchronized (ObservedValue.this) {
                boolean needsTask = !hasTask && !waiting.isEmpty();
                hasTask |= needsTask;
                return needsTask;
            }
        }

        /** Takes only what was waiting, so that a stream of changes cannot keep a UI thread from its other work. */
        private void deliver() {
            try {
                for (int left = countWaiting(); left > 0; left--) {
                    tell(take());
                }
            } finally {
                synchronized (ObservedValue.this) {
                    hasTask = false;
                }
            }
        }

        private void tell(@Nullable V next) {
            try {
                if (next != null) {
                    action.accept(next);
                }
            } catch (VirtualMachineError fatal) {
                throw fatal;
            } catch (Throwable failure) {
                warn("A holder's listener failed", failure);
            }
        }

        private int countWaiting() {
            synchronized (ObservedValue.this) {
                return waiting.size();
            }
        }

        private @Nullable V take() {
            synchronized (ObservedValue.this) {
                return waiting.poll();
            }
        }

        /** An executor that has shut down refuses for ever, and its values must not pile up. */
        private void keepOnlyNewest() {
            synchronized (ObservedValue.this) {
                hasTask = false;
                while (waiting.size() > 1) {
                    waiting.removeFirst();
                }
            }
        }
    }
}
