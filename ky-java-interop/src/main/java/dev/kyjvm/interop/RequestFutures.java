package dev.kyjvm.interop;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Cancels the future of a holder's request that is no longer wanted. A new request may give the same future as the one
 * that it replaces, so nothing is cancelled while a request is starting. Thread-safe.
 */
final class RequestFutures {
    /** Each request's future, under the signal of that request's cancellation. */
    private final IdentityHashMap<CompletableFuture<?>, CompletableFuture<?>> futures = new IdentityHashMap<>();

    private int starting;

    synchronized void beginStart() {
        starting++;
    }

    void add(CompletableFuture<?> work, CompletableFuture<?> cancelled) {
        synchronized (this) {
            futures.put(cancelled, work);
        }
        var unused = cancelled.thenRun(this::cancelUnwanted);
    }

    void endStart() {
        synchronized (this) {
            starting--;
        }
        cancelUnwanted();
    }

    private void cancelUnwanted() {
        takeUnwanted().forEach(work -> work.cancel(false));
    }

    private synchronized List<CompletableFuture<?>> takeUnwanted() {
        List<CompletableFuture<?>> unwanted = new ArrayList<>();
        if (starting == 0) {
            futures.values().removeIf(CompletableFuture::isDone);
            unwanted.addAll(futures.values());
            futures.keySet().removeIf(CompletableFuture::isDone);
            unwanted.removeIf(futures::containsValue);
        }
        return unwanted;
    }
}
