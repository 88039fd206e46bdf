package dev.kyjvm.internal.format.coding;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The deflate coding. RFC 9110 wants a zlib wrapper around it, which some servers leave out. */
final class DeflateDecompressor extends Decompressor {
    private boolean started;

    DeflateDecompressor() {
        super("deflate");
    }

    @Override
    @Nullable
    ByteBuffer next() throws IOException {
        if (!started) {
            if (!has(2)) {
                return null;
            }
            startInflating(isZlibHeader(peek(0), peek(1)));
            started = true;
        }
        ByteBuffer output = inflate();
        if (output == null && isInflated()) {
            skipPadding();
        }
        return output;
    }

    @Override
    boolean isComplete() {
        return isInflated();
    }

    /** RFC 1950: method 8, a window of at most 32 kB, and both bytes together a multiple of 31. */
    private static boolean isZlibHeader(int first, int second) {
        return (first & 0x8F) == 8 && (first * 256 + second) % 31 == 0;
    }
}
