package dev.kyjvm.interop;

import dev.kyjvm.KyException;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.BlockingItems;
import dev.kyjvm.internal.bridge.CallDraft;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CancellationException;

/** A response's decoded body as it arrives. Close it to free the connection. */
public final class ResponseStream extends InputStream {
    private final BlockingItems<Object> chunks;
    private final Response response;
    private ByteBuffer chunk = ByteBuffer.allocate(0);

    ResponseStream(CallDraft draft) {
        chunks = draft.responseThenChunks().block();
        response = (Response) chunks.next();
    }

    /** The status and headers. */
    public Response response() {
        return response;
    }

    @Override
    public int read() throws IOException {
        return fill() ? chunk.get() & 0xFF : -1;
    }

    /** A failure of the call is an IOException whose cause is the KyException. */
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
