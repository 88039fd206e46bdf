package dev.kyjvm.interop;

import dev.kyjvm.KyException;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.BlockingItems;
import dev.kyjvm.internal.bridge.CallDraft;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CancellationException;

/**
 * A response's body as it arrives, after decompression. Close it to free the connection. One thread at a time may read
 * it, and any thread may close it.
 *
 * <pre>{@code
 * try (ResponseStream body = api.get("export").blocking().inputStream()) {
 *     body.transferTo(System.out);
 * }
 * }</pre>
 */
public final class ResponseStream extends InputStream {
    private final BlockingItems<?> chunks;
    private final Response response;
    private ByteBuffer chunk = ByteBuffer.allocate(0);

    ResponseStream(CallDraft draft) {
        chunks = draft.responseThenChunks().block();
        response = (Response) chunks.next();
    }

    ResponseStream(Response response, BlockingItems<byte[]> chunks) {
        this.chunks = chunks;
        this.response = response;
    }

    /** The response, for its status and headers. Read the body from this stream. */
    public Response response() {
        return response;
    }

    @Override
    public int read() throws IOException {
        return fill() ? chunk.get() & 0xFF : -1;
    }

    /**
     * Reads up to {@code length} bytes, and waits if none have arrived yet.
     *
     * @throws IOException if the call fails or is cancelled. The cause is the {@link KyException} or the
     *     {@link CancellationException}.
     */
    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (offset < 0 || length < 0 || length > target.length - offset) {
            throw new IndexOutOfBoundsException(length + " bytes at " + offset + " do not fit in " + target.length);
        }
        if (length > 0 && !fill()) {
            return -1;
        }
        int count = Math.min(length, chunk.remaining());
        chunk.get(target, offset, count);
        return count;
    }

    @Override
    public int available() {
        return chunk.remaining();
    }

    @Override
    public void close() {
        chunks.close();
    }

    private boolean fill() throws IOException {
        try {
            while (!chunk.hasRemaining() && chunks.hasNext()) {
                chunk = ByteBuffer.wrap((byte[]) chunks.next());
            }
        } catch (KyException | CancellationException failure) {
            throw new IOException(failure.getMessage(), failure);
        }
        return chunk.hasRemaining();
    }
}
