package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.plugin.cache.CacheStore;
import dev.kyjvm.plugin.cache.CacheStore.Reservation;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** One request to the server for an entry, and its right to store the reply. */
public final class Fetch {
    private static final CompletionStage<Boolean> DONE = CompletableFuture.completedFuture(true);

    private final ReplyOrder order;
    private final ReplyOrder.Turn turn;
    /** The requests that wait for the reply. {@link Fetches} counts them. */
    int claims = 1;

    private final CacheStore store;
    private @Nullable CompletionStage<Reservation> reserving;
    private @Nullable Reservation reservation;
    private @Nullable CompletionStage<?> storing;
    private long requestedAt;

    Fetch(CacheStore store, ReplyOrder order, String resource, String variant) {
        this.store = store;
        this.order = order;
        this.turn = order.begin(resource, variant);
    }

    public synchronized CompletionStage<Reservation> reserve() {
        reserving = store.reserve(turn.resource, turn.variant);
        return reserving;
    }

    /** Without a reservation from before this moment, the reply is not stored. */
    public synchronized void sending(@Nullable Reservation granted, long now) {
        reservation = granted;
        requestedAt = now;
    }

    public synchronized long requestedAt() {
        return requestedAt;
    }

    /** Whether the store would let this reply replace a newer one that another cache has stored. */
    public synchronized boolean isUnguarded() {
        return reservation instanceof PlainReservation;
    }

    /** Of the calls that share the reply, the first stores it, and the others wait for that. */
    public synchronized CompletionStage<?> store(byte[] entry, Duration retention) {
        if (storing == null && reservation != null && order.takeTurn(turn)) {
            storing = reservation.put(entry, retention);
            if (isUnguarded()) {
                // The store may have applied an invalidation ahead of a put that it was given first.
                storing = storing.thenCompose(stored ->
                        turn.invalidated ? store.invalidate(turn.resource).thenApply(dropped -> true) : DONE);
            }
        }
        return storing == null ? DONE : storing;
    }

    /** This reply is not stored, and neither are this cache's replies to earlier requests. */
    public void overtakeEarlier() {
        var unused = order.takeTurn(turn);
    }

    /** Whether the resource was written since this fetch began. */
    public boolean isInvalidated() {
        return turn.invalidated;
    }

    boolean isForSameEntryAs(Fetch other) {
        return order.equals(other.order)
                && turn.resource.equals(other.turn.resource)
                && turn.variant.equals(other.turn.variant);
    }

    synchronized void end() {
        if (storing == null && reserving != null) {
            var unused = reserving.thenAccept(Reservation::release);
        }
        order.end(turn);
    }
}
