package dev.kyjvm.engine;

import dev.kyjvm.spi.CacheIdentity;
import org.jspecify.annotations.Nullable;

/** Moves bytes: one request, one response. It never redirects, retries, decompresses or times out by itself. */
public interface Engine extends AutoCloseable {
    /**
     * Starts sending, without blocking, by the time that the head is asked for. The caller always closes the exchange, and closes the request's body.
     *
     * @throws IllegalStateException if this engine is closed
     */
    Exchange open(EngineRequest request);

    /**
     * Whose requests this engine sends, for the cache and dedupe. One that adds no credentials should return {@link
     * CacheIdentity#NEUTRAL}. With null, the default, only calls on this very object share replies, so a cache in Redis
     * misses after a restart. It is asked for each request, and must not block.
     */
    default @Nullable CacheIdentity cacheIdentity() {
        return null;
    }

    /** Frees threads and connections. */
    @Override
    default void close() {}
}
