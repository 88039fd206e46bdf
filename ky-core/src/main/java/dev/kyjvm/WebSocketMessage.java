package dev.kyjvm;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One whole message from a WebSocket, text or binary. Immutable. */
public final class WebSocketMessage {
    /** A String or a byte array. */
    private final Object content;

    private WebSocketMessage(Object content) {
        this.content = content;
    }

    /** A text message, for tests of your own code. */
    public static WebSocketMessage of(String text) {
        return new WebSocketMessage(text);
    }

    /** A binary message with a copy of the bytes, for tests of your own code. */
    public static WebSocketMessage of(byte[] bytes) {
        return new WebSocketMessage(bytes.clone());
    }

    /** Whether the server sent it as text, and not as a binary message. */
    public boolean isText() {
        return content instanceof String;
    }

    /**
     * The text of a text message.
     *
     * @throws IllegalStateException if the message is binary
     */
    public String text() {
        if (content instanceof String text) {
            return text;
        }
        throw new IllegalStateException("This message is binary: check isText(), and read it with bytes()");
    }

    /** A copy of a binary message's bytes, or a text message as UTF-8. */
    public byte[] bytes() {
        return content instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : ((byte[]) content).clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WebSocketMessage message
                && Arrays.deepEquals(new Object[] {content}, new Object[] {message.content});
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(new Object[] {content});
    }

    /** The text, or the size of a binary message. */
    @Override
    public String toString() {
        return content instanceof String text ? text : "(" + ((byte[]) content).length + " bytes)";
    }
}
