package dev.kyjvm.internal.pipeline;

import dev.kyjvm.http.Headers;
import dev.kyjvm.internal.body.ContentDecoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Collects a body as it arrives, decoded and within its limit. */
final class BodyBuffer implements AutoCloseable {
    private final ContentDecoder decoder;
    private final long limit;
    private byte[] bytes = new byte[0];
    private int size;

    BodyBuffer(Headers headers, long limit) {
        this.decoder = ContentDecoder.forEncodings(headers.values("Content-Encoding"));
        this.limit = limit;
    }

    /** False once the body has gone past the limit; what fits is kept. */
    boolean add(ByteBuffer wire) throws IOException {
        decoder.feed(wire);
        for (ByteBuffer chunk = decoder.next(); chunk != null; chunk = decoder.next()) {
            int fitting = (int) Math.min(chunk.remaining(), limit - size);
            if (size + fitting > bytes.length) {
                bytes = Arrays.copyOf(bytes, (int) Math.min(limit, Math.max(size + fitting, 2L * bytes.length)));
            }
            chunk.get(bytes, size, fitting);
            size += fitting;
            if (chunk.hasRemaining()) {
                return false;
            }
        }
        return true;
    }

    void finish() throws IOException {
        decoder.finish();
    }

    byte[] bytes() {
        bytes = size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
        return bytes;
    }

    @Override
    public void close() {
        decoder.close();
    }
}
