package dev.kyjvm.internal.format.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/**
 * An encoding in which ASCII stands for itself and any other byte starts a sequence. A sequence is passed around as a
 * code: its bytes as one number, such as 0xA3E1.
 */
abstract class MultiByteCharset extends DecodeOnlyCharset {
    /** Saves asking the runtime again for each pair. Strings are immutable, so threads may race to fill it. */
    private final @Nullable String[] known = new String[0x10000];

    MultiByteCharset(String encoding) {
        super(encoding);
    }

    /** Whether another byte must follow these. */
    abstract boolean isIncomplete(long code);

    /** Null if the sequence stands for nothing. */
    abstract @Nullable String textOf(long code);

    /** How many bytes of a bad sequence are lost. A last byte in ASCII is read again, since it may be a delimiter. */
    int malformedLength(long code) {
        int length = lengthOf(code);
        return (code & 0x80) == 0 ? length - 1 : length;
    }

    /** What a charset of the runtime makes of the sequence, or null. */
    static @Nullable String lookUp(long code, Charset charset) {
        byte[] bytes = new byte[lengthOf(code)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (code >> (8 * (bytes.length - 1 - i)));
        }
        String text = new String(bytes, charset);
        return text.indexOf(0xFFFD) < 0 ? text : null;
    }

    static boolean isBetween(long value, long first, long last) {
        return value >= first && value <= last;
    }

    @Override
    public final CharsetDecoder newDecoder() {
        return new CharsetDecoder(this, 1, 1) {
            @Override
            protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
                while (in.hasRemaining()) {
                    if (in.get(in.position()) >= 0 && out.hasRemaining()) {
                        out.put((char) in.get());
                        continue;
                    }
                    CoderResult stop = out.hasRemaining() ? decodeSequence(in, out) : CoderResult.OVERFLOW;
                    if (stop != null) {
                        return stop;
                    }
                }
                return CoderResult.UNDERFLOW;
            }
        };
    }

    /** Returns null if it has read a sequence, or else why it could not. */
    private @Nullable CoderResult decodeSequence(ByteBuffer in, CharBuffer out) {
        long code = 0;
        int length = 0;
        do {
            if (length == in.remaining()) {
                return CoderResult.UNDERFLOW;
            }
            code = (code << 8) | (in.get(in.position() + length) & 0xFF);
            length++;
        } while (isIncomplete(code));
        String text = code < known.length ? remembered((int) code) : textOf(code);
        if (text == null) {
            return CoderResult.malformedForLength(malformedLength(code));
        }
        if (out.remaining() < text.length()) {
            return CoderResult.OVERFLOW;
        }
        out.put(text);
        for (int i = 0; i < length; i++) {
            in.get();
        }
        return null;
    }

    private @Nullable String remembered(int code) {
        String text = known[code];
        if (text == null) {
            text = textOf(code);
            known[code] = text;
        }
        return text;
    }

    private static int lengthOf(long code) {
        int bits = Long.SIZE - Long.numberOfLeadingZeros(code);
        return (bits + 7) / 8;
    }
}
