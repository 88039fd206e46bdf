package dev.kyjvm.internal.format.bytes;

import java.nio.Buffer;
import java.nio.ByteBuffer;

/** Calls Buffer's own methods, as Android lacks the overrides that ByteBuffer gained in Java 9. */
public final class Buffers {
    private Buffers() {}

    public static void position(Buffer buffer, int position) {
        buffer.position(position);
    }

    public static void limit(Buffer buffer, int limit) {
        buffer.limit(limit);
    }

    public static void flip(Buffer buffer) {
        buffer.flip();
    }

    /** A copy of what remains, which leaves the buffer as it is. */
    public static byte[] copy(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }
}
