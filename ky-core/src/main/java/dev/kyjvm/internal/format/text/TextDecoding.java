package dev.kyjvm.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Decides which charset a body is in, and decodes it. */
public final class TextDecoding {

    private TextDecoding() {}

    /**
     * Decodes by the byte order mark, else the declared charset, else UTF-8. Malformed bytes become U+FFFD.
     *
     * @throws UnreadableTextException if the text needs a charset that this runtime lacks
     */
    public static String decode(byte[] body, @Nullable String contentType) {
        Charset declared = declaredCharset(contentType, body);
        Charset marked = overridingMark(body, declared);
        return marked == null
                ? decodeAs(body, declared)
                : new String(body, markLength(marked), body.length - markLength(marked), marked);
    }

    public static String decodeAs(byte[] text, Charset charset) {
        if (charset instanceof PartialCharset partial) {
            try {
                return partial.newDecoder().decode(ByteBuffer.wrap(text)).toString();
            } catch (CharacterCodingException beyondItsPart) {
                throw partial.refusal();
            }
        }
        return new String(text, charset);
    }

    /** For a log or an error's message, which must not fail over a charset. */
    public static String decodeForDisplay(byte[] body, @Nullable String contentType) {
        try {
            return decode(body, contentType);
        } catch (UnreadableTextException unreadable) {
            return new String(body, UTF_8);
        }
    }

    /** The declared charset as the web means it, or UTF-8. The text's start settles a byte order that is open. */
    public static Charset declaredCharset(@Nullable String contentType, byte[] start) {
        MediaType type = MediaType.parse(contentType);
        String label = type == null ? null : type.parameter("charset");
        if (label == null || label.equalsIgnoreCase("utf-8")) {
            return UTF_8;
        }
        // A comma is left where a repeated header was joined.
        Charset declared = CharsetLabels.charsetOf(label.split(",", -1)[0].trim());
        if (declared.equals(UTF_16)) {
            // Browsers read UCS-2 as little-endian, but its registration says big-endian.
            return start.length > 0 && start[0] == 0 ? UTF_16BE : UTF_16LE;
        }
        return declared;
    }

    /**
     * Returns JSON as UTF-8 without a byte order mark: the same array if it is that already. Valid UTF-8 wins over a
     * declared charset, since RFC 8259 allows no other and servers often add a default label.
     *
     * @throws CharacterCodingException if the bytes are malformed, where replacing them would silently change data
     * @throws UnreadableTextException if the text needs a charset that this runtime lacks
     */
    public static byte[] jsonAsUtf8(byte[] body, @Nullable String contentType) throws CharacterCodingException {
        if (isPlainUtf8(body) && !maySwitchAlphabets(body, contentType)) {
            return body;
        }
        Charset declared = declaredCharset(contentType, body);
        Charset marked = overridingMark(body, declared);
        if (marked != null) {
            return transcode(body, markLength(marked), marked);
        }
        if (startsWithWideUnit(body) && !isUtf32(declared)) {
            return transcode(body, 0, body[0] == 0 ? UTF_16BE : UTF_16LE);
        }
        return declared instanceof PartialCharset
                ? decodeAs(body, declared).getBytes(UTF_8)
                : transcode(body, 0, declared);
    }

    private static boolean isPlainUtf8(byte[] json) {
        return byByteOrderMark(json) == null && !startsWithWideUnit(json) && Utf8.isValid(json);
    }

    /** JSON starts with an ASCII character and holds no NUL, so a NUL here is part of a UTF-16 or UTF-32 unit. */
    private static boolean startsWithWideUnit(byte[] json) {
        return json.length >= 2 && (json[0] == 0 || json[1] == 0);
    }

    /** ISO 2022 and HZ write every alphabet in ASCII bytes, so they pass for UTF-8. */
    private static boolean maySwitchAlphabets(byte[] body, @Nullable String contentType) {
        boolean isLabelled = contentType != null && (contentType.contains("2022") || contentType.contains("-2312"));
        return isLabelled && Utf8.isAscii(body);
    }

    /** UTF-32 reads its own mark, whose little-endian form starts like that of UTF-16. */
    static @Nullable Charset overridingMark(byte[] start, Charset declared) {
        boolean isWideMark = start.length >= 4 && start[2] == 0 && start[3] == 0;
        return isWideMark && isUtf32(declared) ? null : byByteOrderMark(start);
    }

    private static boolean isUtf32(Charset charset) {
        return charset.name().startsWith("UTF-32");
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

    private static byte[] transcode(byte[] body, int offset, Charset charset) throws CharacterCodingException {
        ByteBuffer bytes = ByteBuffer.wrap(body, offset, body.length - offset);
        return charset.newDecoder().decode(bytes).toString().getBytes(UTF_8);
    }
}
