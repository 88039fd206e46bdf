package dev.kyjvm.internal.format.text;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Looks at eight bytes at once, as a long whose lowest byte is the first. A search marks each byte that it finds by
 * that byte's top bit.
 */
public final class Words {
    public static final long ALL_MARKS = 0x8080808080808080L;
    private static final long ONES = 0x0101010101010101L;

    private Words() {}

    /** A view whose {@code getLong} gives words. A VarHandle would do that too, but Android 26 has none. */
    public static ByteBuffer of(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The first eight bytes, with zeros for those that are missing. */
    public static long first(byte[] bytes) {
        return of(Arrays.copyOf(bytes, Long.BYTES)).getLong(0);
    }

    public static long repeating(char ascii) {
        return ONES * ascii;
    }

    public static long markEqual(long word, char ascii) {
        long difference = word ^ repeating(ascii);
        // Without their top bits, no byte's sum carries into the next.
        return ~(((difference & ~ALL_MARKS) + ~ALL_MARKS) | difference) & ALL_MARKS;
    }

    /** The index of the first byte that is one of these two or is below a space, or 8 if there is none. */
    public static int indexOfEitherOrControl(long word, char one, char other) {
        // A byte that is found borrows from the later ones, so only the first mark is right.
        long borrows = ((word ^ repeating(one)) - ONES) | ((word ^ repeating(other)) - ONES) | (word - repeating(' '));
        return firstMarked(borrows & ~word & ALL_MARKS);
    }

    /** The index of the first marked byte, or 8 if there is none. */
    static int firstMarked(long marks) {
        return Long.numberOfTrailingZeros(marks) >>> 3;
    }
}
