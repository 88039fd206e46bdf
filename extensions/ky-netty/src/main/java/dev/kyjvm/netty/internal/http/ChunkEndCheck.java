package dev.kyjvm.netty.internal.http;

import io.netty.buffer.ByteBuf;

/**
 * Before 4.1.125, Netty skips whatever lies between a chunk's content and the next line, so a chunk that is longer than
 * its size would pass as a shorter one. This follows each step of the decoder, and looks at those bytes.
 */
final class ChunkEndCheck {
    private static final int MOST_DIGITS = 8;

    private boolean isInChunk;
    private boolean isInTrailers;
    private int carriageReturns;

    static BrokenExchange brokenChunks() {
        return new BrokenExchange("the reply's chunks are malformed");
    }

    /** The step has taken the bytes from {@code start} on: at most a size line, this much content, and a line's end. */
    void check(ByteBuf in, int start, int content) throws BrokenExchange {
        int end = in.readerIndex();
        if (isInTrailers || start == end) {
            return;
        }
        int contentStart = start;
        if (!isInChunk) {
            contentStart = in.indexOf(start, end, (byte) '\n') + 1;
            int afterZeros =
                    in.forEachByte(start, contentStart - start, next -> next == '0' || next == ' ' || next == '\t');
            isInTrailers = !isHex(in.getByte(afterZeros));
            isInChunk = true;
            int afterDigits = in.forEachByte(afterZeros, contentStart - afterZeros, ChunkEndCheck::isHex);
            // A larger size overflows, and would pass as a small one.
            if (afterDigits - afterZeros > MOST_DIGITS) {
                throw brokenChunks();
            }
        }
        for (int at = contentStart + content; at < end; at++) {
            if (in.getByte(at) == '\n') {
                isInChunk = false;
            } else if (in.getByte(at) != '\r' || ++carriageReturns > 1) {
                throw brokenChunks();
            }
        }
        if (!isInChunk) {
            carriageReturns = 0;
        }
    }

    private static boolean isHex(byte character) {
        return Character.digit(character, 16) >= 0;
    }
}
