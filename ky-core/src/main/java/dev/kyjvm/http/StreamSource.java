package dev.kyjvm.http;

import dev.kyjvm.internal.context.CallerContext;
import dev.kyjvm.internal.threads.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Reads a blocking stream on a worker thread. The supplier runs on the thread that waits for the call, if one does. */
final class StreamSource implements ByteSource {
    private static final int CHUNK_SIZE = 64 * 1024;

    private static final int LARGEST_CHUNK_SIZE = 1024 * 1024;

    /** Until socket buffers are full, every link looks fast. */
    private static final int BUFFERED_BY_SOCKETS = 4 * 1024 * 1024;

    private static final long FAST_NANOS = 2_000_000;

    private final Body.StreamSupplier supplier;
    private final AtomicReference<@Nullable InputStream> stream = new AtomicReference<>();
    private volatile @Nullable Future<?> reading;
    private volatile boolean closed;
    private byte[] buffer = new byte[CHUNK_SIZE];
    private int chunkSize = CHUNK_SIZE;
    private long total;
    private long lastReadAt;

    StreamSource(Body.StreamSupplier supplier) {
        this.supplier = supplier;
    }

    /** For a stream that is open already, and so must be closed even if it is never read. */
    StreamSource(InputStream open) {
        this(() -> open);
        stream.set(open);
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> chunk = new CompletableFuture<>();
        CallerContext context = CallerContext.current();
        Executor callingThread = context.callingThread();
        if (callingThread != null && stream.get() == null) {
            callingThread.execute(() -> {
                try {
                    open();
                    readOnWorker(context, chunk);
                } catch (Throwable failure) {
                    fail(chunk, failure);
                }
            });
        } else {
            readOnWorker(context, chunk);
        }
        return chunk;
    }

    @Override
    public void close() {
        closed = true;
        Future<?> pending = reading;
        if (pending != null) {
            pending.cancel(true);
        }
        if (stream.get() != null) {
            // Closing can wait for a read that is blocked.
            Workers.POOL.execute(this::closeStream);
        }
    }

    private void readOnWorker(CallerContext context, CompletableFuture<@Nullable ByteBuffer> chunk) {
        reading = Workers.POOL.submit(context.around(() -> {
            try {
                chunk.complete(readBlocking());
            } catch (Throwable failure) {
                fail(chunk, failure);
            }
        }));
    }

    private void fail(CompletableFuture<@Nullable ByteBuffer> chunk, Throwable failure) {
        closeStream();
        chunk.completeExceptionally(failure);
    }

    private InputStream open() throws IOException {
        InputStream in = stream.get();
        if (in == null && !closed) {
            in = Objects.requireNonNull(supplier.open(), "The body's supplier gave null");
            stream.set(in);
        }
        if (in == null || closed) {
            throw new IOException("the body is closed");
        }
        return in;
    }

    private @Nullable ByteBuffer readBlocking() throws IOException {
        InputStream in = open();
        // A chunk changes threads, so they grow while they are taken fast. A slow link needs small ones to look
        // alive.
        boolean isFast = total > BUFFERED_BY_SOCKETS && System.nanoTime() - lastReadAt < FAST_NANOS;
        chunkSize = isFast ? Math.min(2 * chunkSize, LARGEST_CHUNK_SIZE) : Math.max(CHUNK_SIZE, chunkSize / 4);
        if (buffer.length < chunkSize) {
            buffer = new byte[chunkSize];
        }
        int size = in.read(buffer, 0, chunkSize);
        lastReadAt = System.nanoTime();
        total += size;
        if (size < 0) {
            closed = true;
            closeStream();
            return null;
        }
        return ByteBuffer.wrap(buffer, 0, size);
    }

    private void closeStream() {
        InputStream in = stream.getAndSet(null);
        try {
            if (in != null) {
                in.close();
            }
        } catch (IOException harmless) {
            // All that was wanted of the stream has been read.
        }
    }
}
