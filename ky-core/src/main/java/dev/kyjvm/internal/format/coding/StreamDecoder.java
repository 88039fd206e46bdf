package dev.kyjvm.internal.format.coding;

import dev.kyjvm.internal.format.bytes.Buffers;
import dev.kyjvm.internal.threads.Workers;
import dev.kyjvm.spi.ContentCoding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Makes a decoder of an InputStream, which can wait for input only by blocking its thread.
 *
 * <p>The stream runs on a worker, and the worker and the caller take turns. The worker runs only while the caller is
 * inside {@link #decode}, and gives the turn back when it has output or lacks input. So the caller waits for
 * computation and never for the network, and the fields need no lock.
 */
public final class StreamDecoder implements ContentCoding.Decoder {
    private static final int CHUNK_SIZE = 16 * 1024;

    private final ContentCoding.StreamOpener opener;
    private final Semaphore workersTurn = new Semaphore(0);
    private final Semaphore callersTurn = new Semaphore(0);
    private ByteBuffer coded = ByteBuffer.allocate(0);
    private ByteBuffer decoded = ByteBuffer.allocate(0);
    private boolean codedHasEnded;
    private boolean started;
    private boolean waitsForInput;
    private boolean ended;
    private boolean closed;
    private @Nullable Throwable failure;

    public StreamDecoder(ContentCoding.StreamOpener opener) {
        this.opener = opener;
    }

    @Override
    public boolean decode(ByteBuffer input, ByteBuffer output, boolean endOfInput) throws IOException {
        if (closed) {
            throw new IllegalStateException("This decoder is closed");
        }
        coded = input;
        codedHasEnded = endOfInput;
        boolean canGoOn = !waitsForInput || input.hasRemaining() || endOfInput;
        if (!decoded.hasRemaining() && !ended && canGoOn) {
            runWorker();
        }
        rethrowFailure();
        int count = Math.min(decoded.remaining(), output.remaining());
        output.put(decoded.array(), decoded.position(), count);
        Buffers.position(decoded, decoded.position() + count);
        return ended;
    }

    /** Wakes the worker, which closes the stream and leaves. */
    @Override
    public void close() {
        closed = true;
        workersTurn.release();
    }

    private void runWorker() {
        if (started) {
            workersTurn.release();
        } else {
            Workers.POOL.execute(this::readStream);
            started = true;
        }
        // An interrupt stays set, and the call sees it after this piece.
        callersTurn.acquireUninterruptibly();
    }

    private void rethrowFailure() throws IOException {
        if (failure instanceof IOException corrupt) {
            throw corrupt;
        } else if (failure instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (failure instanceof Error error) {
            throw error;
        } else if (failure != null) {
            throw new IOException(failure);
        }
    }

    // All that follows runs on the worker.

    private void readStream() {
        try (InputStream stream = opener.open(new CodedBytes())) {
            byte[] chunk = new byte[CHUNK_SIZE];
            for (int count = stream.read(chunk); count >= 0; count = stream.read(chunk)) {
                if (count == 0) {
                    throw new IllegalStateException("The stream's read() returned 0, which an InputStream must not");
                }
                decoded = ByteBuffer.wrap(chunk, 0, count);
                awaitTurn();
            }
        } catch (Throwable thrown) {
            failure = thrown;
        } finally {
            ended = true;
            callersTurn.release();
        }
    }

    private void awaitTurn() throws IOException {
        if (!closed) {
            callersTurn.release();
            workersTurn.acquireUninterruptibly();
        }
        if (closed) {
            throw new IOException("the body was abandoned");
        }
    }

    private final class CodedBytes extends InputStream {
        @Override
        public int read() throws IOException {
            return awaitInput() ? coded.get() & 0xFF : -1;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            if (length == 0) {
                return 0;
            }
            if (!awaitInput()) {
                return -1;
            }
            int count = Math.min(length, coded.remaining());
            coded.get(bytes, offset, count);
            return count;
        }

        @Override
        public int available() {
            return coded.remaining();
        }

        /** False at the end of the input. */
        private boolean awaitInput() throws IOException {
            while (closed || (!coded.hasRemaining() && !codedHasEnded)) {
                waitsForInput = true;
                awaitTurn();
            }
            waitsForInput = false;
            return coded.hasRemaining();
        }
    }
}
