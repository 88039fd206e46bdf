package dev.kyjvm.internal.engine.common;

import dev.kyjvm.engine.ResponseHead;
import java.io.IOException;
import java.util.Collections;
import java.util.List;

/** A fault that an adapter found in a reply. Its message is safe to show. */
public class BrokenReply extends IOException {
    private static final long serialVersionUID = 1L;

    public BrokenReply(String message) {
        super(message);
    }

    /** The number of bytes that the body must have, or -1 where no length frames it. */
    public static long promisedLength(String method, ResponseHead head) throws BrokenReply {
        if (head.status() < 200 || head.status() > 999) {
            throw new BrokenReply("the server ended the exchange with status " + head.status());
        }
        if (method.equals("HEAD") || head.status() == 204 || head.status() == 304) {
            return 0;
        }
        List<String> lengths = head.headers().values("Content-Length");
        if (isChunked(head) || lengths.isEmpty()) {
            return -1;
        }
        long length = Lengths.parse(lengths.get(0));
        if (length < 0 || Collections.frequency(lengths, lengths.get(0)) < lengths.size()) {
            throw new BrokenReply("the reply's Content-Length is not one number");
        }
        return length;
    }

    public static boolean isChunked(ResponseHead head) throws BrokenReply {
        List<String> codings = head.headers().values("Transfer-Encoding");
        for (String coding : codings) {
            if (!coding.equalsIgnoreCase("chunked")) {
                // The engines would hand over such a body with its framing.
                throw new BrokenReply("the reply has a Transfer-Encoding other than chunked");
            }
        }
        return !codings.isEmpty();
    }

    public static BrokenReply givenUp() {
        return new BrokenReply("the request was given up before it was sent");
    }

    public static BrokenReply wrongHandshake() {
        return new BrokenReply("the server's answer to the WebSocket's handshake is not valid");
    }

    public static BrokenReply brokenFrame() {
        return new BrokenReply("the server broke the rules of WebSockets");
    }

    public static BrokenReply lostWebSocket() {
        return new BrokenReply("the connection ended without a close frame");
    }

    public static BrokenReply cut(long received, long promised) {
        return new BrokenReply("the body ended after " + received + (promised < 0 ? "" : " of " + promised) + " bytes");
    }
}
