package dev.kyjvm.engine;

/** Moves bytes: one request, one response. It never redirects, retries, decompresses or times out by itself. */
public interface Engine extends AutoCloseable {
    /**
     * Starts sending, without blocking, by the time that the head is asked for. The caller always closes the exchange, and closes the request's body.
     *
     * @throws IllegalStateException if this engine is closed
     */
    Exchange open(EngineRequest request);

    /** Frees threads and connections. */
    @Override
    default void close() {}
}
