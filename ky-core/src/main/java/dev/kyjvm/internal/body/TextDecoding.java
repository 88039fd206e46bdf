package dev.kyjvm.internal.body;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/** Decides which charset a body is in, and decodes it. */
public final class TextDecoding {
    private static final int SCRATCH_CHARS = 1024;

    private TextDecoding() {}

    /** Decodes by the byte order mark, else the declared charset, else UTF-8. Malformed bytes become U+FFFD. */
    public static String decode(byte[] body, @Nullable String contentType) {
        Charset marked = byByteOrderMark(body);
        if (marked != null) {
            return new String(body, markLength(marked), body.length - markLength(marked), marked);
        }
        return decodeAs(body, declaredCharset(contentType));
    }

    public static String decodeAs(byte[] text, Charset charset) {
        return charset.equals(CharsetLabels.WINDOWS_1252) ? decodeWindows1252(text) : new String(text, charset);
    }

    /** The declared charset as the web means it, or UTF-8. */
    public static Charset declaredCharset(@Nullable String contentType) {
        return CharsetLabels.declaredBy(contentType);
    }

    /**
     * Returns JSON as UTF-8 without a byte order mark: the same array if it is that already. Valid UTF-8 wins over a
     * declared charset, since RFC 8259 allows no other and servers often add a default label.
     *
     * @throws CharacterCodingException if the bytes are malformed, where replacing them would silently change data
     */
    public static byte[] jsonAsUtf8(byte[] body, @Nullable String contentType) throws CharacterCodingException {
        Charset marked = byByteOrderMark(body);
        if (marked != null) {
            return transcode(body, markLength(marked), marked);
        }
        // JSON starts with an ASCII character and holds no NUL, so a NUL here is half of a UTF-16 unit.
        if (body.length >= 2 && (body[0] == 0 || body[1] == 0)) {
            Charset declared = CharsetLabels.declaredBy(contentType);
            Charset sniffed = body[0] == 0 ? UTF_16BE : UTF_16LE;
            return transcode(body, 0, declared.name().startsWith("UTF-32") ? declared : sniffed);
        }
        if (isUtf8(body) && !isShifted(body, contentType)) {
            return body;
        }
        Charset declared = CharsetLabels.declaredBy(contentType);
        return declared.equals(CharsetLabels.WINDOWS_1252)
                ? decodeWindows1252(body).getBytes(UTF_8)
                : transcode(body, 0, declared);
    }

    /** ISO 2022 text is all ASCII bytes, so it passes for UTF-8; its escape character gives it away. */
    private static boolean isShifted(byte[] body, @Nullable String contentType) {
        if (contentType == null || !contentType.contains("2022")) {
            return false;
        }
        for (byte b : body) {
            if (b == 0x1B) {
                return true;
            }
        }
        return false;
    }

    public static @Nullable Charset byByteOrderMark(byte[] body) {
        int start = body.length < 2 ? 0 : ((body[0] & 0xFF) << 8) | (body[1] & 0xFF);
        return switch (start) {
            case 0xFEFF -> UTF_16BE;
            case 0xFFFE -> UTF_16LE;
            case 0xEFBB -> body.length > 2 && body[2] == (byte) 0xBF ? UTF_8 : null;
            default -> null;
        };
    }

    public static int markLength(Charset charset) {
        return charset.equals(UTF_8) ? 3 : 2;
    }

    /** The JDK leaves five bytes undefined that WHATWG maps to the control characters of the same number. */
    private static String decodeWindows1252(byte[] body) {
        char[] text = new String(body, CharsetLabels.WINDOWS_1252).toCharArray();
        for (int i = 0; i < text.length; i++) {
            if (text[i] == 0xFFFD) {
                text[i] = (char) (body[i] & 0xFF);
            }
        }
        return new String(text);
    }

    private static byte[] transcode(byte[] body, int offset, Charset charset) throws CharacterCodingException {
        ByteBuffer bytes = ByteBuffer.wrap(body, offset, body.length - offset);
        return charset.newDecoder().decode(bytes).toString().getBytes(UTF_8);
    }

    private static boolean isUtf8(byte[] body) {
        int ascii = 0;
        while (ascii < body.length && body[ascii] >= 0) {
            ascii++;
        }
        if (ascii == body.length) {
            return true;
        }
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer rest = ByteBuffer.wrap(body, ascii, body.length - ascii);
        char[] scratch = new char[SCRATCH_CHARS];
        CoderResult result;
        do {
            result = decoder.decode(rest, CharBuffer.wrap(scratch), true);
        } while (result.isOverflow());
        return !result.isError();
    }
}
