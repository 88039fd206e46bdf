package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.MessageTooLargeException;
import dev.kyjvm.internal.engine.common.PrivateField;
import java.io.IOException;
import java.lang.reflect.Method;
import okhttp3.WebSocket;
import okio.Buffer;
import okio.BufferedSource;
import okio.ByteString;
import okio.ForwardingSource;
import okio.Okio;
import org.jspecify.annotations.Nullable;

/**
 * Looks at each frame's header before OkHttp reads it. OkHttp would collect a message of any size, and replace what is
 * not UTF-8 in a text. So a large message is refused here, and a text is passed on as binary.
 */
final class FrameTap extends ForwardingSource {
    private static final PrivateField INPUT = new PrivateField(BufferedSource.class);
    private static final int FINAL = 0x80;
    private static final int OPCODE = 0x0F;
    private static final int TEXT = 1;
    private static final int BINARY = 2;
    private static final int FIRST_CONTROL_OPCODE = 8;

    private final BufferedSource wire;
    private final long limit;
    private final WebSocket socket;
    private final Method onReadPong;
    private long leftOfFrame;
    private long messageSize;
    private boolean isText;
    private boolean isInsideMessage;

    private FrameTap(BufferedSource wire, long limit, WebSocket socket, Method onReadPong) {
        super(wire);
        this.wire = wire;
        this.limit = limit;
        this.socket = socket;
        this.onReadPong = onReadPong;
    }

    /** For OkHttp's reading thread, before its first frame. Null where OkHttp's module is not open to this one. */
    static @Nullable FrameTap insertInto(WebSocket socket, long limit) {
        try {
            Object reader = new PrivateField(Class.forName("okhttp3.internal.ws.WebSocketReader")).valueIn(socket);
            if (reader == null || !(INPUT.valueIn(reader) instanceof BufferedSource wire)) {
                return null;
            }
            FrameTap tap =
                    new FrameTap(wire, limit, socket, socket.getClass().getMethod("onReadPong", ByteString.class));
            INPUT.replaceIn(reader, Okio.buffer(tap));
            return tap;
        } catch (ReflectiveOperationException otherOkHttp) {
            return null;
        }
    }

    /** Whether the message that OkHttp has just read was a text. */
    boolean isText() {
        return isText;
    }

    /** Whether OkHttp has the start of a message, which it would drop at a close. */
    boolean isInsideMessage() {
        return isInsideMessage;
    }

    /** A pong may wait behind messages that are not being read, and OkHttp would then take the server for dead. */
    void excuseMissingPong() {
        try {
            onReadPong.invoke(socket, ByteString.EMPTY);
        } catch (ReflectiveOperationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    @Override
    public long read(Buffer sink, long byteCount) throws IOException {
        if (leftOfFrame == 0) {
            sink.writeByte(startFrame());
            return 1;
        }
        long count = super.read(sink, Math.min(byteCount, leftOfFrame));
        leftOfFrame -= Math.max(0, count);
        return count;
    }

    /** Takes a frame's first byte, and returns what OkHttp gets in its place. OkHttp refuses a masked frame itself. */
    private int startFrame() throws IOException {
        int first = wire.readByte();
        BufferedSource header = wire.peek();
        long length = header.readByte() & 0x7F;
        int lengthBytes = length == 127 ? 9 : length == 126 ? 3 : 1;
        if (length >= 126) {
            length = length == 127 ? header.readLong() : header.readShort() & 0xFFFF;
        }
        int opcode = first & OPCODE;
        if (opcode == TEXT || opcode == BINARY) {
            isText = opcode == TEXT;
            messageSize = 0;
        }
        if (length < 0 || (opcode < FIRST_CONTROL_OPCODE && length > limit - messageSize)) {
            throw new MessageTooLargeException();
        }
        if (opcode < FIRST_CONTROL_OPCODE) {
            messageSize += length;
            isInsideMessage = (first & FINAL) == 0;
        }
        leftOfFrame = lengthBytes + length;
        return opcode == TEXT ? (first & ~OPCODE) | BINARY : first;
    }
}
