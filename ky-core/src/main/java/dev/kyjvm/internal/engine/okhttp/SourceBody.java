package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.http.ByteSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import okio.BufferedSink;
import org.jspecify.annotations.Nullable;

/** A request's streamed body for OkHttp. The Content-Type stays among the headers, where OkHttp leaves it as it is. */
final class SourceBody extends RequestBody {
    private final ByteSource source;
    private final long length;
    private final CompletableFuture<?> closed;
    private volatile CompletableFuture<Boolean> waiting = new CompletableFuture<>();
    private volatile boolean touched;
    private volatile boolean isOutputShut;

    SourceBody(ByteSource source, long length, CompletableFuture<?> closed) {
        this.source = source;
        this.length = length;
        this.closed = closed;
        var unused = closed.thenRun(() -> waiting.complete(false));
    }

    @Override
    public @Nullable MediaType contentType() {
        return null;
    }

    @Override
    public long contentLength() {
        return length;
    }

    @Override
    public boolean isOneShot() {
        return true;
    }

    boolean canBeSent() {
        return !touched;
    }

    /** The socket's output is shut, so this stops waiting for the source. */
    void outputWasShut() {
        isOutputShut = true;
        waiting.complete(false);
    }

    @Override
    public void writeTo(BufferedSink sink) throws IOException {
        if (touched) {
            throw new IOException("an OkHttp interceptor has read the streamed body already");
        }
        touched = true;
        // The server sees the head even while the source is silent.
        sink.flush();
        long written = 0;
        for (ByteBuffer chunk = next(); chunk != null; chunk = next()) {
            written += sink.write(chunk);
            sink.flush();
        }
        if (isOutputShut && written != length) {
            // This byte cannot be written, and only such a failure makes OkHttp read the reply.
            sink.writeByte(0).flush();
        }
    }

    /** Null at the end, and once the output is shut. */
    private @Nullable ByteBuffer next() throws IOException {
        CompletableFuture<@Nullable ByteBuffer> read = source.read();
        CompletableFuture<Boolean> arrived = read.handle((chunk, failure) -> true);
        waiting = arrived;
        boolean hasArrived = !closed.isDone() && !isOutputShut && arrived.join();
        if (isOutputShut) {
            return null;
        }
        if (!hasArrived) {
            throw new IOException("the exchange was closed");
        }
        try {
            return read.join();
        } catch (CompletionException | CancellationException failure) {
            throw new IOException("the request's body could not be read", failure);
        }
    }
}
