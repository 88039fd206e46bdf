package dev.kyjvm.internal.net;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the lines of an HTTP/1 reply's head, and refuses more of them than curl reads. */
public final class HeadScanner {
    private static final int MOST_KIB = 300;

    private final int earlierBytes;
    private final List<String> lines = new ArrayList<>();
    private final StringBuilder line = new StringBuilder();
    private int scanned;

    public HeadScanner() {
        this(0);
    }

    private HeadScanner(int earlierBytes) {
        this.earlierBytes = earlierBytes;
    }

    /** For the head that follows a 1xx reply. They share one limit. */
    public HeadScanner next() {
        return new HeadScanner(earlierBytes + scanned);
    }

    /** The number of bytes that belong to this head so far. */
    public int scanned() {
        return scanned;
    }

    /** Takes the next bytes. True once the head has ended among them. */
    public boolean reachesEnd(byte[] bytes, int count) throws BrokenReply {
        for (int i = 0; i < count; i++) {
            if (earlierBytes + ++scanned > MOST_KIB * 1024) {
                throw new BrokenReply("the reply's headers are larger than " + MOST_KIB + " KiB");
            }
            if (bytes[i] != '\n') {
                line.append((char) (bytes[i] & 0xFF));
            } else if (endLine()) {
                return true;
            }
        }
        return false;
    }

    /** Null for a reply that is not HTTP/1, on which the engine's own parser has the last word. */
    public @Nullable RawHead head() {
        return RawHead.isStatusLine(lines.get(0)) ? new RawHead(lines) : null;
    }

    private boolean endLine() {
        int length = line.length();
        String finished = line.substring(0, length > 0 && line.charAt(length - 1) == '\r' ? length - 1 : length);
        line.setLength(0);
        if (lines.isEmpty()) {
            lines.add(finished);
            // A server of another protocol sends no blank line.
            return !RawHead.isStatusLine(finished);
        }
        if (!finished.isEmpty()) {
            lines.add(finished);
        }
        return finished.isEmpty();
    }
}
