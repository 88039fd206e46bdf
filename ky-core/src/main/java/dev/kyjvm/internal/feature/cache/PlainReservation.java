package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.plugin.cache.CacheStore;
import java.time.Duration;
import java.util.concurrent.CompletionStage;

/** Stands in for the reservation of a store that keeps none. */
public final class PlainReservation implements CacheStore.Reservation {
    private final CacheStore store;
    private final String resource;
    private final String variant;

    public PlainReservation(CacheStore store, String resource, String variant) {
        this.store = store;
        this.resource = resource;
        this.variant = variant;
    }

    @Override
    public CompletionStage<?> put(byte[] entry, Duration retention) {
        return store.put(resource, variant, entry, retention);
    }

    @Override
    public void release() {}
}
