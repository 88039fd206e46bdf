package dev.kyjvm.internal.cio;

import dev.kyjvm.internal.net.BrokenReply;

/** Finds the end of a reply's status line and headers, and refuses more of them than curl reads. */
final class HeadScanner {
    private static final int MOST_KIB = 300;

    /** CIO's time grows with the square of the number of headers. */
    private static final int MOST_HEADERS = 5000;

    private final StringBuilder statusLine = new StringBuilder();
    private int scanned;
    private int lines;
    private int lineLength;

    int scanned() {
        return scanned;
    }

    /** Takes the next bytes. True once CIO's parser would stop within those taken so far. */
    boolean reachesEnd(byte[] bytes, int count) throws BrokenReply {
        for (int i = 0; i < count; i++) {
            if (++scanned > MOST_KIB * 1024) {
                throw new BrokenReply("the reply's headers are larger than " + MOST_KIB + " KiB");
            }
            if (bytes[i] != '\n') {
                extendLine(bytes[i]);
            } else if (isLastLine()) {
                return true;
            } else {
                startLine();
            }
        }
        return false;
    }

    private void extendLine(byte next) {
        lineLength++;
        if (lines == 0) {
            statusLine.append((char) next);
        }
    }

    /** A server of another protocol sends no blank line. One byte is the CR of a blank line, or else no header. */
    private boolean isLastLine() {
        return lines == 0 ? statusLine.indexOf("HTTP/1.") < 0 : lineLength <= 1;
    }

    private void startLine() throws BrokenReply {
        if (lines++ > MOST_HEADERS) {
            throw new BrokenReply("the reply has more than " + MOST_HEADERS + " headers");
        }
        lineLength = 0;
    }
}
