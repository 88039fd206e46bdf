package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.internal.engine.common.BrokenReply;
import dev.kyjvm.internal.engine.common.ByteEscapes;
import dev.kyjvm.internal.engine.common.HeadScanner;
import dev.kyjvm.internal.engine.common.Lengths;
import dev.kyjvm.internal.engine.common.RawHead;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import okio.Buffer;
import okio.BufferedSource;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/** Waits for the head of an HTTP/1 reply, and mends it in the connection's buffer before OkHttp parses it. */
final class HeadMender {
    private static final int SCAN_STEP = 1024;
    private static final int LARGEST_AWAITED_BODY = 64 * 1024;
    private static final ByteString LAST_CHUNK = ByteString.encodeUtf8("\r\n0\r\n\r\n");

    private final BufferedSource input;
    private @Nullable HeadScanner scanner;
    private long headSize;
    private volatile boolean hasEscaped;

    HeadMender(BufferedSource input) {
        this.input = input;
    }

    /** Whether OkHttp was given a value in the form of {@link ByteEscapes}. */
    boolean hasEscaped() {
        return hasEscaped;
    }

    /** Like {@link #awaitHead}, for a caller that has no use for the head, so that an ordinary one is not parsed. */
    void awaitFinalHead() throws IOException {
        boolean isOrdinary = scanner == null && input.request(1) && OrdinaryHeads.isAtStartOf(input.getBuffer());
        if (!isOrdinary) {
            var unused = awaitHead(false);
        }
    }

    /** Drops 1xx replies, except a 100 that is wanted. Null if there is no head, which OkHttp then reports. */
    @Nullable
    RawHead awaitHead(boolean wantsContinue) throws IOException {
        while (true) {
            HeadScanner current = scanner == null ? new HeadScanner() : scanner;
            RawHead head = scan(current);
            if (head == null) {
                return null;
            }
            headSize = current.scanned();
            scanner = current.next();
            if (head.isInterim() && !(wantsContinue && head.status() == 100)) {
                input.skip(headSize);
                continue;
            }
            String length = head.get("Content-Length");
            // OkHttp would take such a length, and could then not even close the body.
            if (length != null && length.startsWith("-") && !length.equals("-1")) {
                input.getBuffer().clear();
                throw new BrokenReply("the reply's Content-Length is negative");
            }
            boolean needsEscapes = ByteEscapes.areNeeded(head.lines());
            if (needsEscapes || head.wasMended()) {
                hasEscaped = needsEscapes;
                replaceHead(head);
            }
            return head;
        }
    }

    /** Waits until the body that follows the head is in the buffer too, or its first 64 KiB. */
    void awaitShortBody(RawHead head) throws IOException {
        boolean isChunked = head.get("Transfer-Encoding") != null;
        long length = isChunked ? -1 : Lengths.parse(head.get("Content-Length"));
        long wanted = headSize + (length < 0 ? LARGEST_AWAITED_BODY : Math.min(length, LARGEST_AWAITED_BODY));
        Buffer buffer = input.getBuffer();
        while (buffer.size() < wanted) {
            boolean hasEnded = isChunked && buffer.indexOf(LAST_CHUNK) >= 0;
            if (hasEnded || !input.request(buffer.size() + 1)) {
                return;
            }
        }
    }

    private @Nullable RawHead scan(HeadScanner current) throws IOException {
        BufferedSource unread = input.peek();
        byte[] step = new byte[SCAN_STEP];
        for (int count = unread.read(step); count >= 0; count = unread.read(step)) {
            if (current.reachesEnd(step, count)) {
                return current.head();
            }
        }
        return null;
    }

    private void replaceHead(RawHead head) throws IOException {
        Buffer mended = new Buffer().writeString(head.statusLine() + "\r\n", StandardCharsets.ISO_8859_1);
        for (Map.Entry<String, String> line : head.lines()) {
            mended.writeUtf8(line.getKey() + ": " + ByteEscapes.textFor(line.getValue()) + "\r\n");
        }
        mended.writeUtf8(head.deniesContent() ? "Connection: close\r\n\r\n" : "\r\n");
        Buffer buffer = input.getBuffer();
        buffer.skip(headSize);
        headSize = mended.size();
        mended.writeAll(buffer);
        buffer.writeAll(mended);
    }
}
