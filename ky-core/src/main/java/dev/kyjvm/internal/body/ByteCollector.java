package dev.kyjvm.internal.body;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A growing array of bytes that never reserves more than its limit. */
public final class ByteCollector {
    private static final byte[] NONE = new byte[0];

    private final long limit;
    private byte[] bytes = NONE;
    private int size;

    public ByteCollector(long limit) {
        this.limit = limit;
    }

    /** Takes the chunk's bytes. False if they go past the limit; what fits is kept. */
    public boolean add(ByteBuffer chunk) {
        int fitting = (int) Math.min(chunk.remaining(), limit - size);
        if (size + fitting > bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.min(limit, Math.max(size + fitting, 2L * bytes.length)));
        }
        chunk.get(bytes, size, fitting);
        size += fitting;
        return !chunk.hasRemaining();
    }

    public int size() {
        return size;
    }

    /** Hands over all bytes, and starts again empty. */
    public byte[] take() {
        byte[] taken = size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
        bytes = NONE;
        size = 0;
        return taken;
    }
}
