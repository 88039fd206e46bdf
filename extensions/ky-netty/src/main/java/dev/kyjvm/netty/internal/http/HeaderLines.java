package dev.kyjvm.netty.internal.http;

import io.netty.buffer.ByteBuf;
import io.netty.util.AsciiString;
import java.util.Arrays;

/**
 * Helps Netty's decoder with the header lines of one connection. Browsers skip a line that has no colon, or has a space
 * inside its name. Netty fails on the first, and takes the second for the header that its first word names. Here both
 * get an empty name.
 */
final class HeaderLines {
    private static final int REMEMBERED_NAMES = 32;
    private static final int LONGEST_REMEMBERED_NAME = 64;

    /** A server sends the same names in the same order each time, and a name keeps its hash and its String. */
    private final AsciiString[] latestNames = new AsciiString[REMEMBERED_NAMES];

    private int line;

    HeaderLines() {
        Arrays.fill(latestNames, AsciiString.EMPTY_STRING);
    }

    /** Puts a colon at the start of each line that has none, as far as the head has arrived. */
    static void supplyColons(ByteBuf in, boolean startsWithStatusLine) {
        boolean isBeforeHeaders = startsWithStatusLine;
        int start = in.readerIndex();
        for (int end = lineEnd(in, start); end >= 0; end = lineEnd(in, start)) {
            boolean isBlank = end == start || (end == start + 1 && in.getByte(start) == '\r');
            if (isBeforeHeaders) {
                isBeforeHeaders = isBlank;
            } else if (isBlank) {
                return;
            } else if (in.indexOf(start, end, (byte) ':') < 0 && !isSpace(in.getByte(start))) {
                in.setByte(start, ':');
            }
            start = end + 1;
        }
    }

    void startHead() {
        line = 0;
    }

    /** Netty has ended the name at the first space or colon. */
    AsciiString name(byte[] bytes, int start, int length) {
        int next = start + length;
        while (isSpace(bytes[next])) {
            next++;
        }
        if (bytes[next] != ':') {
            return AsciiString.EMPTY_STRING;
        }
        if (line == REMEMBERED_NAMES || length > LONGEST_REMEMBERED_NAME) {
            return new AsciiString(bytes, start, length, true);
        }
        byte[] latest = latestNames[line].array();
        if (!Arrays.equals(latest, 0, latest.length, bytes, start, start + length)) {
            latestNames[line] = new AsciiString(bytes, start, length, true);
        }
        return latestNames[line++];
    }

    private static int lineEnd(ByteBuf in, int start) {
        return in.indexOf(start, in.writerIndex(), (byte) '\n');
    }

    private static boolean isSpace(byte next) {
        return next == ' ' || next == '\t';
    }
}
