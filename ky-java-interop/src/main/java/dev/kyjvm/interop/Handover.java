package dev.kyjvm.interop;

import dev.kyjvm.internal.bridge.PreparedStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Hands a call's items to a thread that blocks for them. The call reads on when that thread asks for the next. */
final class Handover<T> implements Iterator<T> {
    private final PreparedStream<T> items;
    private final List<T> offered = new ArrayList<>(1);
    private CompletableFuture<Boolean> demand = new CompletableFuture<>();
    private @Nullable CompletableFuture<?> run;
    private @Nullable Throwable failure;
    private boolean ended;
    private boolean closed;

    Handover(PreparedStream<T> items) {
        this.items = items;
    }

    @Override
    public synchronized boolean hasNext() {
        if (offered.isEmpty()) {
            demand.complete(true);
            await(() -> !offered.isEmpty());
        }
        return !offered.isEmpty();
    }

    @Override
    public synchronized T next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return offered.remove(0);
    }

    /** Starts the call, and waits for the condition or the end. A failure comes out as it is. */
    synchronized void await(BooleanSupplier condition) {
        if (run == null && !closed) {
            run = items.start(this::offer);
            var unused = run.whenComplete((ignored, thrown) -> end(thrown));
        }
        try {
            while (!closed && !ended && !condition.getAsBoolean()) {
                wait();
            }
        } catch (InterruptedException interrupt) {
            close();
            Thread.currentThread().interrupt();
            throw new CancellationException("The calling thread was interrupted");
        }
        if (closed) {
            throw new CancellationException("The stream is closed");
        }
        if (failure != null && !condition.getAsBoolean()) {
            Handover.<RuntimeException>rethrow(failure);
        }
    }

    /** Makes a waiting thread look at its condition again. */
    synchronized void wake() {
        notifyAll();
    }

    synchronized void close() {
        closed = true;
        offered.clear();
        if (run != null) {
            run.cancel(false);
        }
        notifyAll();
    }

    private synchronized CompletionStage<?> offer(T item) {
        if (!closed) {
            offered.add(item);
        }
        demand = new CompletableFuture<>();
        notifyAll();
        return demand;
    }

    private synchronized void end(@Nullable Throwable thrown) {
        failure = thrown;
        ended = true;
        notifyAll();
    }

    @SuppressWarnings("unchecked") // A Kotlin hook may throw a checked exception, which must come out unchanged.
    private static <E extends Throwable> void rethrow(Throwable failure) throws E {
        throw (E) failure;
    }
}
