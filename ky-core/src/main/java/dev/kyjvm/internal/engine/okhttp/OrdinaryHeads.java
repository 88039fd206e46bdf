package dev.kyjvm.internal.engine.okhttp;

import okio.Buffer;

/**
 * Recognizes, in place and in one pass, the head of a final reply that needs no mending. It may say no to any head,
 * since {@link HeadMender} then takes a closer look.
 */
final class OrdinaryHeads {
    private static final int UNUSUAL = -1;
    private static final int STATUS_AT = "HTTP/1.1 ".length();

    private OrdinaryHeads() {}

    /** Whether the first segment of the buffer holds the whole of such a head. */
    static boolean isAtStartOf(Buffer buffer) {
        try (Buffer.UnsafeCursor segment = buffer.readUnsafe()) {
            return segment.next() > 0 && isAt(segment.data, segment.start, segment.end);
        }
    }

    private static boolean isAt(byte[] bytes, int start, int limit) {
        int end = endOfLine(bytes, start, limit);
        int status = end == UNUSUAL ? UNUSUAL : statusOf(bytes, start, end);
        if (status < 200) {
            return false;
        }
        boolean mayNameFraming = status != 204 && status != 205;
        while (true) {
            int line = end + 2;
            end = endOfLine(bytes, line, limit);
            if (end == line) {
                return true;
            }
            int colon = end == UNUSUAL ? UNUSUAL : endOfName(bytes, line, end);
            if (colon == UNUSUAL) {
                return false;
            }
            boolean isLength = is("content-length", bytes, line, colon);
            if (isLength || is("transfer-encoding", bytes, line, colon)) {
                int value = bytes[colon + 1] == ' ' ? colon + 2 : colon + 1;
                if (!mayNameFraming || !(isLength ? areDigits(bytes, value, end) : is("chunked", bytes, value, end))) {
                    return false;
                }
                mayNameFraming = false;
            }
        }
    }

    /** The index of the CRLF that ends a line of printable ASCII. */
    private static int endOfLine(byte[] bytes, int start, int limit) {
        int end = start;
        // Bytes beyond ASCII are negative.
        while (end < limit && bytes[end] >= ' ') {
            end++;
        }
        return end + 1 < limit && bytes[end] == '\r' && bytes[end + 1] == '\n' ? end : UNUSUAL;
    }

    private static int statusOf(byte[] bytes, int start, int end) {
        int digits = start + STATUS_AT;
        if (end < digits + 3 || !is("http/1.1 ", bytes, start, digits) || !areDigits(bytes, digits, digits + 3)) {
            return UNUSUAL;
        }
        return 100 * (bytes[digits] - '0') + 10 * (bytes[digits + 1] - '0') + (bytes[digits + 2] - '0');
    }

    /** The index of the colon after a name that has no space in it. */
    private static int endOfName(byte[] bytes, int start, int end) {
        int colon = start;
        while (colon < end && bytes[colon] != ':' && bytes[colon] != ' ') {
            colon++;
        }
        return colon > start && bytes[colon] == ':' ? colon : UNUSUAL;
    }

    private static boolean areDigits(byte[] bytes, int start, int end) {
        for (int i = start; i < end; i++) {
            if (bytes[i] < '0' || bytes[i] > '9') {
                return false;
            }
        }
        return true;
    }

    /** Whether the bytes spell the word, in either case. */
    private static boolean is(String word, byte[] bytes, int start, int end) {
        if (end - start != word.length()) {
            return false;
        }
        for (int i = start; i < end; i++) {
            if (Character.toLowerCase((char) bytes[i]) != word.charAt(i - start)) {
                return false;
            }
        }
        return true;
    }
}
