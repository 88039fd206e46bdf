package dev.kyjvm.internal.cio;

import dev.kyjvm.engine.ResponseHead;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.security.GeneralSecurityException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** What CIO leaves unchecked in a reply, and how its failures are told. */
final class ReplyChecks {
    private ReplyChecks() {}

    /** The number of bytes that the body must have, or -1 where no length frames it. */
    static long promisedLength(String method, ResponseHead head) throws ProtocolException {
        if (head.status() < 200 || head.status() > 999) {
            throw new ProtocolException("the CIO engine cannot read past a reply with status " + head.status());
        }
        if (method.equals("HEAD") || head.status() == 204 || head.status() == 304) {
            return 0;
        }
        Set<String> lengths = new HashSet<>(head.headers().values("Content-Length"));
        String coding = head.headers().get("Transfer-Encoding");
        if (lengths.isEmpty()
                || (coding != null && coding.toLowerCase(Locale.ROOT).contains("chunked"))) {
            return -1;
        }
        String length = lengths.iterator().next();
        if (lengths.size() > 1 || !length.matches("\\d{1,18}")) {
            throw new ProtocolException("the reply's Content-Length is not one number");
        }
        return Long.parseLong(length);
    }

    /** CIO gives a cut head as one without headers, and on HTTP/1.1 it can read no body after such a head. */
    static void requireWholeHead(ResponseHead head, long promisedLength) throws EOFException {
        if (promisedLength < 0 && !head.headers().iterator().hasNext()) {
            throw new EOFException("the reply's head was cut short, or has no headers");
        }
    }

    static IOException describe(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        if (root instanceof IOException || root instanceof GeneralSecurityException) {
            String name = root.getClass().getSimpleName();
            return new IOException(root.getMessage() == null ? name : root.getMessage() + " (" + name + ")", failure);
        }
        // The parser's messages quote the reply's headers, Set-Cookie included, so only its type and place are kept.
        Exception cause = new Exception(root.getClass().getName());
        cause.setStackTrace(root.getStackTrace());
        return new IOException(
                "the CIO engine could not read the reply (" + root.getClass().getSimpleName() + ")", cause);
    }
}
