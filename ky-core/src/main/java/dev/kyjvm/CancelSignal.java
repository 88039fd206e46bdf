package dev.kyjvm;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Cancels a group of calls at once. Each call that has the signal in its options fails with a
 * {@code CancellationException}, whether it is running or starts later. A signal is thread-safe, and cannot be reset.
 *
 * <pre>{@code
 * CancelSignal signal = CancelSignal.create();
 * CompletableFuture<String> report = api.get("report", o -> o.cancelSignal(signal)).text();
 * signal.cancel();
 * }</pre>
 */
public final class CancelSignal {
    private final Set<Runnable> listeners = ConcurrentHashMap.newKeySet();
    private volatile boolean cancelled;

    private CancelSignal() {}

    /** Creates a signal that is not cancelled yet. */
    public static CancelSignal create() {
        return new CancelSignal();
    }

    /** Cancels the calls, and runs the listeners on this thread. Cancelling again has no effect. */
    public void cancel() {
        cancelled = true;
        listeners.forEach(this::fire);
    }

    /** Whether {@link #cancel} has been called. */
    public boolean isCancelled() {
        return cancelled;
    }

    /**
     * Runs the listener once, when the signal is cancelled. If it is cancelled already, the listener runs before this
     * method returns. The listener should be quick and must not throw.
     *
     * @return an action that unregisters the listener
     */
    public Runnable onCancel(Runnable listener) {
        // A new object, so that one listener can be registered twice.
        Runnable registration = () -> listener.run();
        listeners.add(registration);
        if (cancelled) {
            fire(registration);
        }
        return () -> listeners.remove(registration);
    }

    private void fire(Runnable registration) {
        if (listeners.remove(registration)) {
            registration.run();
        }
    }
}
