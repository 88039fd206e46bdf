package dev.kyjvm.engine;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An exchange that can also do its work on the thread that waits for it. This saves an engine on blocking sockets two
 * changes of thread for each step.
 *
 * <p>The library calls these methods where it has a thread that may block, and those of {@link Exchange} elsewhere. It
 * may use both kinds on one exchange, though never at the same time, and it asks for the head in only one way.
 *
 * <p>Timeouts and cancellation work by closing the exchange from another thread. So return this type from {@link
 * Engine#open} only for a request on which both {@link #close()} and an interrupt end every wait at once, with an
 * {@link IOException}. After an interrupt, leave the thread's interrupt status set.
 */
public interface BlockingExchange extends Exchange {
    /**
     * Sends the request and waits for the head, in place of {@link #head()}.
     *
     * @param isCallersThread true on a thread of the application, which anyone may interrupt. An interrupt must harm no
     *     other exchange, so such a thread must not write to a shared connection. False on a thread of the library.
     * @throws IOException for the failures of {@link #head()}
     */
    ResponseHead awaitHead(boolean isCallersThread) throws IOException;

    /**
     * Waits for the next chunk, in place of {@link #read()}. Returns null at the body's end. A chunk is valid until the
     * next one is asked for.
     *
     * @throws IOException for the failures of {@link #read()}
     */
    @Nullable
    ByteBuffer awaitChunk() throws IOException;
}
