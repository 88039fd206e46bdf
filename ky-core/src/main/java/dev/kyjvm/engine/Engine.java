package dev.kyjvm.engine;

import dev.kyjvm.spi.CacheIdentity;
import org.jspecify.annotations.Nullable;

/**
 * Sends one request and receives one response. An engine only moves bytes: it never follows a redirect, retries,
 * decompresses or times out, since the library does all of that above it.
 *
 * <p>Many threads use one engine at once. Whoever creates an engine closes it:
 *
 * <pre>{@code
 * try (Engine engine = JdkEngine.create()) {
 *     Ky api = Ky.create(o -> o.engine(engine));
 *     String text = api.get("https://example.com/").blocking().text();
 * }
 * }</pre>
 *
 * <p>An engine of your own implements {@link #open} and {@link Exchange}. Its other methods are optional.
 */
public interface Engine extends AutoCloseable {
    /**
     * Returns an exchange for the request, without blocking. Sending starts here, or at the latest when the head is
     * asked for. A failure of the network is reported by {@link Exchange#head()}, and is not thrown here. The caller
     * always closes the exchange and the request's body.
     *
     * @throws IllegalArgumentException if this engine cannot honour the request, such as its proxy or TLS settings.
     *     {@link Exchange#head()} may fail with it instead. Nothing must have been sent.
     * @throws IllegalStateException if this engine is closed
     */
    Exchange open(EngineRequest request);

    /**
     * Like {@link #open}, for a GET that asks to become a WebSocket. The engine adds Connection, Upgrade,
     * Sec-WebSocket-Key and Sec-WebSocket-Version, offers no extension, and uses a connection of its own.
     *
     * @throws IllegalArgumentException also if this engine has no WebSockets, which is the default
     */
    default WebSocketExchange openWebSocket(EngineRequest request) {
        throw new IllegalArgumentException(
                request + ": the engine " + getClass().getName() + " has no WebSockets");
    }

    /**
     * Whose requests this engine sends, for the cache and dedupe. One that adds no credentials should return {@link
     * CacheIdentity#NEUTRAL}. With null, the default, only calls on this very object share replies, so a cache in Redis
     * misses after a restart. It is asked for each request, and must not block.
     */
    default @Nullable CacheIdentity cacheIdentity() {
        return null;
    }

    /**
     * Whether this engine needs a waiting thread for each exchange, and so returns {@link BlockingExchange}s where it
     * can. For a call that must not block, the library then reads the head and the whole body on one worker thread.
     * The answer affects only speed, and is false by default.
     */
    default boolean prefersBlocking() {
        return false;
    }

    /**
     * Whether this engine keeps the rules of {@link EngineRequest#dns()}. With false, the default, the library refuses
     * a request that has the option {@code dns} or {@code addresses}. An engine that wraps another should ask that one.
     */
    default boolean honoursDns() {
        return false;
    }

    /** Aborts the exchanges in flight, and frees threads and connections. Safe from any thread, and more than once. */
    @Override
    default void close() {}
}
