package dev.kyjvm.internal.format.coding;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** One content coding: the input window and inflater that its framing reads through. Allocates on first use. */
abstract class Decompressor {
    private static final int WINDOW_SIZE = 8 * 1024;
    private static final int OUTPUT_SIZE = 16 * 1024;
    private static final byte[] NO_BYTES = {};

    private final String coding;
    private ByteBuffer source = ByteBuffer.wrap(NO_BYTES);
    // Input is copied because Android's Inflater takes only arrays, and a fed buffer may be direct or read-only.
    private byte[] window = NO_BYTES;
    private int position;
    private int limit;
    private byte[] output = NO_BYTES;
    private @Nullable Inflater inflater;
    private boolean inflated;
    private long bytesIn;
    private long bytesOut;

    Decompressor(String coding) {
        this.coding = coding;
    }

    /** Returns decoded bytes, or null once all input is taken. */
    abstract @Nullable ByteBuffer next() throws IOException;

    /** Returns whether the input may end where it now stands. */
    abstract boolean isComplete();

    final void feed(ByteBuffer input) {
        if (bytesIn == 0) {
            window = new byte[WINDOW_SIZE];
            output = new byte[OUTPUT_SIZE];
        }
        source = input;
        bytesIn += input.remaining();
    }

    final void finish() throws IOException {
        if (bytesIn > 0 && !isComplete()) {
            throw new EOFException("the " + coding + " body is cut short");
        }
    }

    final void close() {
        if (inflater != null) {
            inflater.end();
        }
    }

    final long bytesIn() {
        return bytesIn;
    }

    /** How much of what was fed has yet to be decoded. */
    final int backlog() {
        return source.remaining() + limit - position;
    }

    final long bytesOut() {
        return bytesOut;
    }

    /** Returns whether that many bytes can be read. If not, those there are stay for the next feed. */
    final boolean has(int count) {
        if (limit - position < count && source.hasRemaining()) {
            int left = limit - position;
            int added = Math.min(source.remaining(), window.length - left);
            System.arraycopy(window, position, window, 0, left);
            source.get(window, left, added);
            position = 0;
            limit = left + added;
        }
        return limit - position >= count;
    }

    final int peek(int offset) {
        return window[position + offset] & 0xFF;
    }

    final int read() {
        return window[position++] & 0xFF;
    }

    /** Starts a deflate stream. All the streams of one body must be wrapped alike. */
    final void startInflating(boolean zlibWrapped) {
        if (inflater == null) {
            inflater = new Inflater(!zlibWrapped);
        } else {
            inflater.reset();
        }
        inflated = false;
    }

    /** Returns inflated bytes in an array-backed buffer, or null when the input or the deflate stream has ended. */
    final @Nullable ByteBuffer inflate() throws IOException {
        Inflater stream = inflater;
        if (stream == null) {
            throw new IllegalStateException("no deflate stream was started");
        }
        while (!inflated) {
            int count;
            stream.setInput(window, position, limit - position);
            try {
                count = stream.inflate(output);
            } catch (DataFormatException e) {
                throw new IOException("the " + coding + " body is corrupt: " + e.getMessage(), e);
            }
            position = limit - stream.getRemaining();
            inflated = stream.finished();
            if (count > 0) {
                bytesOut += count;
                return ByteBuffer.wrap(output, 0, count);
            }
            if (stream.needsDictionary()) {
                throw corrupt("it needs a preset dictionary");
            }
            if (!has(1)) {
                break;
            }
        }
        return null;
    }

    /** Returns whether the current deflate stream has reached its end. */
    final boolean isInflated() {
        return inflated;
    }

    /** Takes all the input there is, which must be zeros. */
    final void skipPadding() throws IOException {
        while (has(1)) {
            if (read() != 0) {
                throw corrupt("other data follows its end");
            }
        }
    }

    final ZipException corrupt(String reason) {
        return new ZipException("the " + coding + " body is corrupt: " + reason);
    }
}
