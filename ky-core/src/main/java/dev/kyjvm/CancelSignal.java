package dev.kyjvm;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Cancels every call that was given it, running or yet to start. */
public final class CancelSignal {
    private final Set<Runnable> listeners = ConcurrentHashMap.newKeySet();
    private volatile boolean cancelled;

    private CancelSignal() {}

    public static CancelSignal create() {
        return new CancelSignal();
    }

    public void cancel() {
        cancelled = true;
        listeners.forEach(this::fire);
    }

    public boolean isCancelled() {
        return cancelled;
    }

    /** Runs the listener once on cancellation, at once if that has happened. The result unregisters it. */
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
