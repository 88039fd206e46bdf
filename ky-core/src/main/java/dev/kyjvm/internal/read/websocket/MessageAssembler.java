package dev.kyjvm.internal.read.websocket;

import dev.kyjvm.WebSocketMessage;
import dev.kyjvm.engine.MessageTooLargeException;
import dev.kyjvm.engine.WebSocketFrame;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Joins the parts of each message, within the limit on its size. */
final class MessageAssembler {
    private final int limit;
    private @Nullable ByteArrayOutputStream earlierParts;

    MessageAssembler(int limit) {
        this.limit = limit;
    }

    /** Takes a text or binary frame. Null means that the message goes on. */
    @Nullable
    WebSocketMessage add(WebSocketFrame frame) throws IOException {
        ByteArrayOutputStream parts = earlierParts;
        byte[] payload = frame.payload();
        if (payload.length > limit - (parts == null ? 0 : parts.size())) {
            throw new MessageTooLargeException();
        }
        if (parts == null && frame.isLast()) {
            return messageOf(frame.kind(), payload);
        }
        if (parts == null) {
            parts = new ByteArrayOutputStream();
        }
        parts.write(payload);
        earlierParts = frame.isLast() ? null : parts;
        return frame.isLast() ? messageOf(frame.kind(), parts.toByteArray()) : null;
    }

    boolean isInsideMessage() {
        return earlierParts != null;
    }

    private static WebSocketMessage messageOf(WebSocketFrame.Kind kind, byte[] bytes) throws BrokenMessage {
        return kind == WebSocketFrame.Kind.TEXT
                ? WebSocketMessage.of(Frames.textOf(ByteBuffer.wrap(bytes)))
                : WebSocketMessage.of(bytes);
    }
}
