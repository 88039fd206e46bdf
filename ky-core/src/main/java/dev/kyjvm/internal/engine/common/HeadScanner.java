package dev.kyjvm.internal.engine.common;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the lines of an HTTP/1 reply's head, and refuses more of them than curl reads. */
public final class HeadScanner {
    private static final int MOST_KIB = 300;

    private final int earlierBytes;
    private final List<String> lines = new ArrayList<>();
    private final StringBuilder unfinished = new StringBuilder();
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
        for (int start = 0; start < count; ) {
            int end = start;
            while (end < count && bytes[end] != '\n') {
                end++;
            }
            boolean endsLine = end < count;
            scanned += end - start + (endsLine ? 1 : 0);
            if (earlierBytes + scanned > MOST_KIB * 1024) {
                throw new BrokenReply("the reply's headers are larger than " + MOST_KIB + " KiB");
            }
            String piece = new String(bytes, start, end - start, StandardCharsets.ISO_8859_1);
            if (!endsLine) {
                unfinished.append(piece);
            } else if (endsHead(unfinished.length() == 0 ? piece : takeUnfinished() + piece)) {
                return true;
            }
            start = end + 1;
        }
        return false;
    }

    /** Null for a reply that is not HTTP/1, which is left to the engine's own parser. */
    public @Nullable RawHead head() {
        return RawHead.isStatusLine(lines.get(0)) ? new RawHead(lines) : null;
    }

    private String takeUnfinished() {
        String start = unfinished.toString();
        unfinished.setLength(0);
        return start;
    }

    private boolean endsHead(String line) {
        String finished = line.endsWith("\r") ? line.substring(0, line.length() - 1) : line;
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
