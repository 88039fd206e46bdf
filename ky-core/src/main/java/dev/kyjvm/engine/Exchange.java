package dev.kyjvm.engine;

import dev.kyjvm.http.ByteSource;
import java.util.concurrent.CompletableFuture;

/**
 * One request in flight. After {@link #head()} it is the source of the response's body, still in its Content-Encoding.
 * Failures are {@link java.io.IOException}s. Closing it before the body's end aborts the connection.
 */
public interface Exchange extends ByteSource {
    /** The final status and headers, never a 1xx. */
    CompletableFuture<ResponseHead> head();

    /** After the head: whether a body that is cut short is sure to fail, rather than to end early. */
    default boolean provesEnd() {
        return true;
    }

    /**
     * Says that the call's time ran out while it waited for the head or for a read. An engine that shares connections
     * can take it as a sign of a dead one. It comes before or after {@link #close()}, and must not block.
     */
    default void timedOut() {}
}
