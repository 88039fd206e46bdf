package dev.kyjvm.netty.internal.http;

import io.netty.buffer.ByteBuf;

/**
 * Browsers skip a header line that has no colon, or has a space inside its name. Netty fails on the first, and takes
 * the second for the header that its first word names.
 */
final class HeaderLines {
    private HeaderLines() {}

    /** Gives such lines an empty name, in place, as far as the head has arrived. */
    static void blankOutBroken(ByteBuf in, boolean startsWithStatusLine) {
        boolean isBeforeHeaders = startsWithStatusLine;
        for (int start = in.readerIndex(), end; (end = in.indexOf(start, in.writerIndex(), (byte) '\n')) >= 0; start = end + 1) {
            byte first = in.getByte(start);
            boolean isBlank = end == start || (end == start + 1 && first == '\r');
            if (isBeforeHeaders) {
                isBeforeHeaders = isBlank;
            } else if (isBlank) {
                return;
            } else if (!isSpace(first) && !hasName(in, start, end)) {
                in.setByte(start, ':');
            }
        }
    }

    private static boolean hasName(ByteBuf in, int start, int end) {
        int at = in.forEachByte(start, end - start, next -> next != ':' && !isSpace(next));
        while (at >= 0 && isSpace(in.getByte(at))) {
            at++;
        }
        return at >= 0 && in.getByte(at) == ':';
    }

    private static boolean isSpace(byte next) {
        return next == ' ' || next == '\t';
    }
}
