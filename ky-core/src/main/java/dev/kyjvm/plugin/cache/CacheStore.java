package dev.kyjvm.plugin.cache;

import dev.kyjvm.internal.feature.cache.PlainReservation;
import dev.kyjvm.internal.feature.cache.disk.DiskStore;
import dev.kyjvm.internal.options.Checks;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Keeps a cache's entries. A resource stands for a URL, and a variant for one method, set of credentials and choice of
 * varied headers; both are digests. The methods must not block. A store that fails, or takes over a second, counts as a
 * miss.
 */
public interface CacheStore {
    /** The entry that was last put for this resource and variant, or empty if there is none. */
    CompletionStage<Optional<byte[]>> get(String resource, String variant);

    /**
     * The entry is of no use after its retention, and may be dropped at any time before. An empty one stands for none.
     */
    CompletionStage<?> put(String resource, String variant, byte[] entry, Duration retention);

    /** Drops every variant. */
    CompletionStage<?> invalidate(String resource);

    /**
     * Called before a request is sent whose reply may be stored. A store that several caches share overrides this, so
     * that a slow reply neither replaces a newer one nor comes back after an invalidation. Where this fails, the reply
     * is not stored.
     *
     * <p>By default the reservation calls {@link #put}. Each cache then keeps its own replies in order, and reads the
     * entry once more before it writes.
     */
    default CompletionStage<Reservation> reserve(String resource, String variant) {
        return CompletableFuture.completedFuture(new PlainReservation(this, resource, variant));
    }

    /** The right to store one reply. The cache calls one of the two methods, on any thread. Neither may block. */
    interface Reservation {
        /**
         * As {@link CacheStore#put}, but does nothing if the resource was invalidated after this reservation was made,
         * or if a later reservation for the same variant has put its entry. The check and the write are one atomic
         * step.
         */
        CompletionStage<?> put(byte[] entry, Duration retention);

        /** There is nothing to store. */
        void release();
    }

    /** Drops what was used longest ago once it is past either bound. */
    static CacheStore inMemory(int maxEntries, long maxBytes) {
        Checks.atLeast("maxEntries", 1, maxEntries);
        Checks.atLeast("maxBytes", 1, maxBytes);
        return new MemoryStore(maxEntries, maxBytes);
    }

    /**
     * Keeps entries in files that only their owner can read, so that a restart finds them. Past {@code maxBytes}, it
     * drops what was used longest ago. Any number of threads, stores and processes can share the folder.
     *
     * <p>The store makes the folder if it is missing, and touches only its own subfolder there. All file work runs on
     * the store's threads, and there is nothing to close. A damaged file or a failing disk costs a miss, never the call.
     *
     * <pre>{@code
     * Cache cache = Cache.create(c -> c.store(CacheStore.onDisk(path, 50_000_000)));
     * }</pre>
     *
     * @throws IllegalArgumentException if {@code maxBytes} is not positive
     */
    static CacheStore onDisk(Path folder, long maxBytes) {
        Checks.atLeast("maxBytes", 1, maxBytes);
        return new DiskStore(folder, maxBytes);
    }
}
