package dev.kyjvm.engine;

import dev.kyjvm.http.ByteSource;
import java.util.concurrent.CompletableFuture;

/**
 * One request in flight. Once {@link #head()} has completed, {@link #read()} gives the response's body, without the
 * framing of chunks but still in its Content-Encoding.
 *
 * <pre>{@code
 * EngineRequest request = EngineRequest.of(Request.of("GET", url), null, -1, Options.builder().build());
 * try (Engine engine = JdkEngine.create(); Exchange exchange = engine.open(request)) {
 *     ResponseHead head = exchange.head().get();
 *     for (ByteBuffer chunk; (chunk = exchange.read().get()) != null; ) {
 *         System.out.println(chunk.remaining() + " bytes");
 *     }
 * }
 * }</pre>
 *
 * <p>The futures fail with an {@link java.io.IOException} when the network or the server fails, and when the body is
 * cut short. Its message is shown to the user, so it must not quote the reply's headers. Where a certificate is
 * refused, the {@link java.security.cert.CertificateException} must be among its causes, so that the call is not
 * retried.
 *
 * <p>No method blocks, and a future may complete on any thread. The head and the chunks are asked for one after the
 * other, though not always by the same thread. {@link #close()} and {@link #timedOut()} can come from any thread at any
 * time. Closing before the body's end aborts the request, and fails a future that is pending.
 */
public interface Exchange extends ByteSource {
    /**
     * The final status and headers, never a 1xx. Each call returns the same future. It fails with an {@link
     * UnprocessedRequestException} if the server declares that it did not act on the request.
     */
    CompletableFuture<ResponseHead> head();

    /**
     * Whether the whole body has been handed out, so that the next read would give null at once. It is asked only after
     * the head, and while no read is pending. If it is true, the library skips that last read and closes the exchange.
     * False, the default, is always correct.
     */
    default boolean hasEnded() {
        return false;
    }

    /**
     * Whether a body that is cut short is sure to fail a read, rather than to end early. It is asked only after the
     * head, and is true by default. Where it is false, a download needs a checksum, and the cache stores the
     * reply only if it is compressed or JSON.
     */
    default boolean provesEnd() {
        return true;
    }

    /**
     * Says that the call's time ran out while it waited for the head or for a read. An engine that shares connections
     * can take it as a sign of a dead one. It comes before or after {@link #close()}, and must not block.
     */
    default void timedOut() {}
}
