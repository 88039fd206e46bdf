package dev.kyjvm.internal.transport;

import dev.kyjvm.http.ByteSource;
import dev.kyjvm.internal.format.bytes.Buffers;
import dev.kyjvm.internal.threads.Workers;
import dev.kyjvm.spi.ContentCoding;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Compresses a source chunk by chunk. Each chunk is flushed, since the next may be long in coming. The encoder runs on
 * workers, never on the engine's thread.
 */
final class CompressingSource implements ByteSource {
    private final ByteSource plain;
    private final OptionalLong plainLength;
    private final ContentCoding.Encoder encoder;
    private final ByteArrayOutputStream coded = new ByteArrayOutputStream();
    private @Nullable OutputStream encoding;
    private @Nullable ByteBuffer lastPlainChunk;
    private long plainPosition;
    private volatile boolean ended;
    private volatile boolean closed;

    CompressingSource(ByteSource plain, OptionalLong plainLength, ContentCoding.Encoder encoder) {
        this.plain = plain;
        this.plainLength = plainLength;
        this.encoder = encoder;
    }

    OptionalLong plainLength() {
        return plainLength;
    }

    synchronized long plainPosition() {
        return plainPosition;
    }

    /** What the last read has compressed; null once the plain source has ended. */
    @Nullable
    synchronized ByteBuffer lastPlainChunk() {
        return lastPlainChunk;
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        if (ended) {
            CompletableFuture<@Nullable ByteBuffer> end = new CompletableFuture<>();
            end.complete(null);
            return end;
        }
        return plain.read().<@Nullable ByteBuffer>thenApplyAsync(this::compressed, Workers.POOL);
    }

    @Override
    public void close() {
        closed = true;
        if (!ended) {
            // Closing waits for a chunk that is being compressed.
            Workers.POOL.execute(this::abandon);
        }
        plain.close();
    }

    private synchronized ByteBuffer compressed(@Nullable ByteBuffer chunk) {
        try {
            if (chunk == null) {
                finish();
            } else if (chunk.hasRemaining()) {
                write(Buffers.copy(chunk));
            }
        } catch (IOException failure) {
            throw new CompletionException(failure);
        }
        ByteBuffer output = ByteBuffer.wrap(coded.toByteArray());
        coded.reset();
        return output;
    }

    private void write(byte[] bytes) throws IOException {
        plainPosition += bytes.length;
        if (plainPosition > plainLength.orElse(Long.MAX_VALUE)) {
            throw Upload.tooLong(plainLength.getAsLong());
        }
        OutputStream stream = encoding();
        stream.write(bytes);
        stream.flush();
        lastPlainChunk = ByteBuffer.wrap(bytes);
    }

    /** The server sees no length, so only a missing end can tell it of a body that is too short. */
    private void finish() throws IOException {
        if (plainPosition < plainLength.orElse(0)) {
            throw Upload.tooShort(plainPosition, plainLength.getAsLong());
        }
        OutputStream stream = encoding();
        encoding = null;
        stream.close();
        lastPlainChunk = null;
        ended = true;
    }

    private OutputStream encoding() throws IOException {
        if (closed) {
            throw new IOException("the body is closed");
        }
        if (encoding == null) {
            encoding = encoder.open(coded);
        }
        return encoding;
    }

    private synchronized void abandon() {
        OutputStream stream = encoding;
        encoding = null;
        try {
            if (stream != null) {
                stream.close();
            }
        } catch (IOException harmless) {
            // Nobody reads the end of this body.
        }
    }
}
