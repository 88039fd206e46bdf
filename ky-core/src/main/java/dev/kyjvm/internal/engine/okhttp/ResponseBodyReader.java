package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.threads.Workers;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import okhttp3.Response;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;

/** Reads the body of OkHttp's response, and holds it to its length. Its lock keeps a read and a close apart. */
final class ResponseBodyReader {
    private static final int CHUNK_SIZE = 64 * 1024;
    private static final int SEGMENT_SIZE = 8 * 1024;
    private static final long LARGE_BODY = 1024 * 1024;
    private static final long JOINING_NANOS = 1_000_000;

    private final Response response;
    private final CompletableFuture<?> closed;
    private volatile boolean ended;
    private @Nullable IOException pendingFailure;
    private byte @Nullable [] buffer;
    private long promised;
    private long received;

    ResponseBodyReader(Response response, CompletableFuture<?> closed) {
        this.response = response;
        this.closed = closed;
    }

    /** Sets the length that the head promises, or -1, before the first read. */
    void expect(long length) {
        promised = length;
        if (length == 0) {
            end();
        }
    }

    boolean hasEnded() {
        return ended;
    }

    /** Blocks for the next chunk. Null at the end. */
    synchronized @Nullable ByteBuffer read() throws IOException {
        if (closed.isDone()) {
            throw new IOException("the exchange was closed");
        }
        if (buffer == null) {
            buffer = new byte[promised < 0 ? CHUNK_SIZE / 4 : (int) Math.min(promised, CHUNK_SIZE)];
        }
        BufferedSource source = Objects.requireNonNull(response.body()).source();
        int size = fillFurther(source, buffer, fill(source, buffer));
        received += Math.max(0, size);
        if (size < 0 && received < promised) {
            throw BrokenReply.cut(received, promised);
        }
        if (size < 0 || received == promised) {
            end();
        }
        return size < 0 ? null : ByteBuffer.wrap(buffer, 0, size);
    }

    /** Waits for a read that is running, and may write to the network. */
    synchronized void release() {
        response.close();
    }

    private int fill(BufferedSource source, byte[] target) throws IOException {
        try {
            if (pendingFailure != null) {
                throw pendingFailure;
            }
            return source.read(target);
        } catch (ProtocolException | EOFException failure) {
            boolean cut = failure instanceof EOFException || "unexpected end of stream".equals(failure.getMessage());
            throw cut ? BrokenReply.cut(received, promised) : failure;
        }
    }

    /** OkHttp reads 8 kB at a time. While a large body comes in fast, those are joined, which saves work for each. */
    private int fillFurther(BufferedSource source, byte[] target, int first) {
        int size = first;
        long start = promised < LARGE_BODY ? 0 : System.nanoTime();
        int last = first;
        try {
            while (promised >= LARGE_BODY
                    && last == SEGMENT_SIZE
                    && size < target.length
                    && System.nanoTime() - start < JOINING_NANOS) {
                last = source.read(target, size, target.length - size);
                size += Math.max(0, last);
            }
        } catch (IOException failure) {
            pendingFailure = failure;
        }
        return size;
    }

    private void end() {
        if (ConnectionUse.isShared(response.protocol())) {
            // Closing may write to the connection, which a thread that can be interrupted must not do.
            Workers.POOL.execute(response::close);
        } else {
            response.close();
        }
        ended = true;
    }
}
