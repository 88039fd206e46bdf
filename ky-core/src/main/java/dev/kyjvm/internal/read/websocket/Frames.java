package dev.kyjvm.internal.read.websocket;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.WebSocketClose;
import dev.kyjvm.engine.WebSocketFrame;
import dev.kyjvm.engine.WebSocketFrame.Kind;
import dev.kyjvm.internal.format.bytes.Buffers;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;

/** Makes the frames that are sent, and reads a close frame. */
public final class Frames {
    private static final int LONGEST_REASON = 123;

    private Frames() {}

    public static WebSocketFrame text(String text) {
        return WebSocketFrame.of(Kind.TEXT, utf8(text));
    }

    /** Allows the codes that every engine's library can send. */
    public static WebSocketFrame usersClose(int code, String reason) {
        if (!CloseCodes.isForUsers(code)) {
            throw new IllegalArgumentException(
                    "A close code is 1000, 1001, 1008, 1011, or from 3000 to 4999, not " + code);
        }
        return close(code, reason);
    }

    static WebSocketFrame close(int code, String reason) {
        byte[] words = utf8(reason);
        if (words.length > LONGEST_REASON) {
            throw new IllegalArgumentException(
                    "The reason of a close may have " + LONGEST_REASON + " bytes of UTF-8, not " + words.length);
        }
        ByteBuffer payload = ByteBuffer.allocate(2 + words.length);
        return WebSocketFrame.of(
                Kind.CLOSE, payload.putShort((short) code).put(words).array());
    }

    static WebSocketClose closeOf(WebSocketFrame frame) throws BrokenMessage {
        ByteBuffer payload = ByteBuffer.wrap(frame.payload());
        if (!payload.hasRemaining()) {
            return WebSocketClose.of(CloseCodes.NONE_GIVEN, "");
        }
        int code = payload.remaining() < 2 ? 0 : payload.getShort() & 0xFFFF;
        if (!CloseCodes.isValidInAFrame(code)) {
            throw new BrokenMessage(CloseCodes.PROTOCOL_ERROR, "the server closed with a code that does not exist");
        }
        return WebSocketClose.of(code, textOf(payload));
    }

    static String textOf(ByteBuffer bytes) throws BrokenMessage {
        try {
            return UTF_8.newDecoder().decode(bytes).toString();
        } catch (CharacterCodingException malformed) {
            throw new BrokenMessage(CloseCodes.NOT_UTF_8, "the server sent text that is not UTF-8");
        }
    }

    private static byte[] utf8(String text) {
        try {
            return Buffers.copy(UTF_8.newEncoder().encode(CharBuffer.wrap(text.toCharArray())));
        } catch (CharacterCodingException malformed) {
            throw new IllegalArgumentException("The text has half of a surrogate pair, which UTF-8 cannot carry");
        }
    }
}
