package dev.kyjvm.engine;

/** A frame of RFC 6455, without its mask, as a {@link WebSocketExchange} moves it. */
public final class WebSocketFrame {
    private final Kind kind;
    private final byte[] payload;
    private final boolean isLast;

    /** What a frame carries. Every part of a message has the kind of its first. */
    public enum Kind {
        /** UTF-8. A part of a message may end inside a character. */
        TEXT,
        /** Any bytes. */
        BINARY,
        /** Asks for a pong with the same payload. */
        PING,
        /** Answers a ping. */
        PONG,
        /** Empty, or a code of two bytes and then a reason in UTF-8. */
        CLOSE
    }

    private WebSocketFrame(Kind kind, byte[] payload, boolean isLast) {
        this.kind = kind;
        this.payload = payload;
        this.isLast = isLast;
    }

    /** A control frame, a whole message, or the last part of one. The array is not copied, and must not change. */
    public static WebSocketFrame of(Kind kind, byte[] payload) {
        return new WebSocketFrame(kind, payload, true);
    }

    /** Like {@link #of}, for a part of a message that more parts follow. */
    public static WebSocketFrame ofPart(Kind kind, byte[] payload) {
        return new WebSocketFrame(kind, payload, false);
    }

    /** What the payload is. */
    public Kind kind() {
        return kind;
    }

    /** The payload itself, which must not be changed. */
    public byte[] payload() {
        return payload;
    }

    /** False if more parts of this message follow. */
    public boolean isLast() {
        return isLast;
    }
}
