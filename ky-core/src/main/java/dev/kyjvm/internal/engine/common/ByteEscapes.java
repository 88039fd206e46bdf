package dev.kyjvm.internal.engine.common;

import dev.kyjvm.internal.format.text.HeaderText;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Ktor and OkHttp read and write headers as UTF-8. A byte that is not UTF-8 passes through them as an escape: a
 * character of the private use area. The adapters swap escapes and bytes in the connection's buffer. A raw value has
 * one character for each byte.
 */
public final class ByteEscapes {
    private static final char BASE = 0xF700;

    private ByteEscapes() {}

    /** The text that such a library writes as exactly these bytes, or null if there is none. */
    private static @Nullable String plain(String raw) {
        if (HeaderText.isAscii(raw)) {
            return raw;
        }
        String text = HeaderText.asUtf8(raw);
        // OkHttp also trims the spaces of Unicode.
        return text == null
                        || hasEscapes(text)
                        || Character.isSpaceChar(text.charAt(0))
                        || Character.isSpaceChar(text.charAt(text.length() - 1))
                ? null
                : text;
    }

    /** Whether a raw value among these has no plain form. */
    public static boolean areNeeded(Iterable<Map.Entry<String, String>> lines) {
        for (Map.Entry<String, String> line : lines) {
            if (plain(line.getValue()) == null) {
                return true;
            }
        }
        return false;
    }

    /** The plain form if there is one, and otherwise the escaped form. */
    public static String textFor(String raw) {
        String plain = plain(raw);
        return plain == null ? escaped(raw) : plain;
    }

    /** Does what {@link #textFor} does for the values of one head, and remembers whether any needed escapes. */
    public static final class Encoder {
        private boolean hasEscaped;

        public String textFor(String raw) {
            String plain = plain(raw);
            hasEscaped |= plain == null;
            return plain == null ? escaped(raw) : plain;
        }

        public boolean hasEscaped() {
            return hasEscaped;
        }
    }

    private static String escaped(String raw) {
        char[] escaped = raw.toCharArray();
        for (int i = 0; i < escaped.length; i++) {
            escaped[i] = escaped[i] > 0x7F ? (char) (BASE + escaped[i]) : escaped[i];
        }
        return new String(escaped);
    }

    /** Undoes {@link #textFor}, for one value or for a whole head. */
    public static String rawOf(String text) {
        StringBuilder raw = new StringBuilder();
        int from = 0;
        for (int i = 0; i < text.length(); i++) {
            if (isEscape(text.charAt(i))) {
                raw.append(HeaderText.rawUtf8(text.substring(from, i))).append((char) (text.charAt(i) - BASE));
                from = i + 1;
            }
        }
        return raw.append(HeaderText.rawUtf8(text.substring(from))).toString();
    }

    private static boolean hasEscapes(String text) {
        return text.chars().anyMatch(ByteEscapes::isEscape);
    }

    private static boolean isEscape(int character) {
        return character >= BASE + 0x80 && character <= BASE + 0xFF;
    }
}
