package dev.kyjvm;

import dev.kyjvm.internal.format.json.ServerReason;

/**
 * A WebSocket was closed, either with a code that reports a problem, or before a message could be sent or received.
 * The message ends with the server's {@link #reason()}, with the handshake's secrets masked, unless
 * {@link Options.Builder#showServerReason} is off.
 */
public final class WebSocketClosedException extends KyException {
    private static final long serialVersionUID = 1L;

    private final int code;
    private final String reason;

    /** Makes this error for a call. */
    public WebSocketClosedException(WebSocketClose close, CallState call) {
        super(
                "the WebSocket was closed with code " + close.code() + meaningOf(close.code()),
                null,
                ServerReason.of(close.reason(), call.response(), call),
                call);
        code = close.code();
        reason = close.reason();
    }

    /** The code of the close, as in {@link WebSocketClose#code()}. */
    public int code() {
        return code;
    }

    /** The server's own words, which are often empty. Nothing in them is masked. */
    public String reason() {
        return reason;
    }

    private static String meaningOf(int code) {
        return switch (code) {
            case 1000 -> " (a normal end)";
            case 1001 -> " (going away)";
            case 1002 -> " (a protocol error)";
            case 1003, 1007 -> " (a message was not understood)";
            case 1008 -> " (against the server's policy)";
            case 1009 -> " (a message was too large)";
            case 1011 -> " (an error in the server)";
            case 1012 -> " (the server is restarting)";
            case 1013 -> " (try again later)";
            default -> "";
        };
    }
}
