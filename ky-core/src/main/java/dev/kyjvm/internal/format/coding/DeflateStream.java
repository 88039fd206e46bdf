package dev.kyjvm.internal.format.coding;

import dev.kyjvm.internal.format.bytes.Buffers;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/** The compressed data inside a gzip or deflate body. It works on arrays, since Android's Inflater takes no buffers. */
final class DeflateStream {
    private final Inflater inflater;

    DeflateStream(boolean zlibWrapped) {
        inflater = new Inflater(!zlibWrapped);
    }

    /** Inflates until the output is full, the input is used up or the stream ends. Returns how many bytes it wrote. */
    int inflate(ByteBuffer input, ByteBuffer output) throws ZipException {
        inflater.setInput(input.array(), input.arrayOffset() + input.position(), input.remaining());
        int count;
        try {
            count = inflater.inflate(output.array(), output.arrayOffset() + output.position(), output.remaining());
        } catch (DataFormatException malformed) {
            throw new ZipException(malformed.getMessage());
        }
        if (inflater.needsDictionary()) {
            throw new ZipException("it needs a preset dictionary");
        }
        Buffers.position(input, input.limit() - inflater.getRemaining());
        Buffers.position(output, output.position() + count);
        return count;
    }

    boolean hasEnded() {
        return inflater.finished();
    }

    /** Gets ready for another stream. */
    void reset() {
        inflater.reset();
    }

    void close() {
        inflater.end();
    }

    /** Takes all the input, which must be zeros. Some servers pad a body with them. */
    static void skipPadding(ByteBuffer input) throws ZipException {
        while (input.hasRemaining()) {
            if (input.get() != 0) {
                throw new ZipException("other data follows its end");
            }
        }
    }
}
