package dev.kyjvm.internal.format.coding;

import dev.kyjvm.spi.ContentCoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The deflate coding. RFC 9110 wants a zlib wrapper around it, which some servers leave out. */
final class DeflateCoding implements ContentCoding {
    @Override
    public String name() {
        return "deflate";
    }

    @Override
    public Decoder newDecoder() {
        return new DeflateDecoder();
    }

    private static final class DeflateDecoder implements Decoder {
        /** Null until the first two bytes have shown whether there is a wrapper. */
        private @Nullable DeflateStream data;

        @Override
        public boolean decode(ByteBuffer input, ByteBuffer output, boolean endOfInput) throws IOException {
            if (data == null) {
                if (input.remaining() < 2) {
                    return false;
                }
                data = new DeflateStream(startsWithZlibHeader(input));
            }
            if (data.hasEnded()) {
                DeflateStream.skipPadding(input);
            } else {
                data.inflate(input, output);
            }
            return data.hasEnded();
        }

        @Override
        public void close() {
            if (data != null) {
                data.close();
            }
        }

        /** RFC 1950: method 8, a window of at most 32 kB, and both bytes together a multiple of 31. */
        private static boolean startsWithZlibHeader(ByteBuffer input) {
            int first = input.get(input.position()) & 0xFF;
            int second = input.get(input.position() + 1) & 0xFF;
            return (first & 0x8F) == 8 && (first * 256 + second) % 31 == 0;
        }
    }
}
