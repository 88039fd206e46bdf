package dev.kyjvm;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The code and the reason with which a server has closed a WebSocket. Immutable. */
public final class WebSocketClose {
    private final int code;
    private final String reason;

    private WebSocketClose(int code, String reason) {
        this.code = code;
        this.reason = reason;
    }

    /** A close with this code and reason, for tests of your own code. */
    public static WebSocketClose of(int code, String reason) {
        return new WebSocketClose(code, reason);
    }

    /**
     * The code of RFC 6455, such as 1000 for a normal end. It is 1005 if the server gave none, and 1006 if the
     * connection ended before the server answered your close.
     */
    public int code() {
        return code;
    }

    /** The server's own words, which are often empty. */
    public String reason() {
        return reason;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WebSocketClose close && code == close.code && reason.equals(close.reason);
    }

    @Override
    public int hashCode() {
        return Objects.hash(code, reason);
    }

    @Override
    public String toString() {
        return reason.isEmpty() ? Integer.toString(code) : code + " " + reason;
    }
}
