package dev.kyjvm.internal.format.text;

import dev.kyjvm.http.Headers;
import java.nio.charset.StandardCharsets;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Header values are bytes. A "raw" value has one character, up to U+00FF, for each of them. Servers write text in UTF-8
 * or in Latin-1, and do not say which.
 */
public final class HeaderText {
    private static final Pattern PRINTABLE = Pattern.compile("[ -~\\x80-\\xFF]+");
    private static final Pattern LINK_TARGET = Pattern.compile("<[^>]*+>");

    private HeaderText() {}

    /** A line whose value is shown as the text that its bytes spell in UTF-8. */
    private static final class Utf8Line extends SimpleImmutableEntry<String, String> {
        private static final long serialVersionUID = 1L;

        Utf8Line(String name, String text) {
            super(name, text);
        }
    }

    /** A received line as users see it. */
    public static Map.Entry<String, String> line(String name, String raw) {
        // An ETag is no text. Left raw, it can be stored as a string and still go back as it came.
        if (isAscii(raw) || name.equalsIgnoreCase("ETag")) {
            return new SimpleImmutableEntry<>(name, raw);
        }
        String text = asUtf8(raw);
        return text == null ? new SimpleImmutableEntry<>(name, withUrlsEncoded(name, raw)) : new Utf8Line(name, text);
    }

    public static boolean isImmutable(Map.Entry<String, String> line) {
        return line.getClass() == SimpleImmutableEntry.class || line instanceof Utf8Line;
    }

    /** The bytes of a line's value, as they came or as they are to be sent. */
    public static String rawValue(Map.Entry<String, String> line) {
        String value = line.getValue();
        return line instanceof Utf8Line || exceeds(value, 0xFF) ? rawUtf8(value) : value;
    }

    /** The same headers with raw values. */
    public static Headers raw(Headers headers) {
        if (isAscii(headers)) {
            return headers;
        }
        List<Map.Entry<String, String>> lines = new ArrayList<>();
        headers.forEach(line -> lines.add(new SimpleImmutableEntry<>(line.getKey(), rawValue(line))));
        Headers raw = Headers.received(lines);
        for (String name : headers.names()) {
            raw = headers.isSecret(name) ? raw.withSecret(name) : raw;
        }
        return raw;
    }

    public static String rawUtf8(String text) {
        return isAscii(text) ? text : new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    }

    /** Reads the bytes as UTF-8 where they are valid as that, and otherwise as Latin-1. */
    public static String text(String raw) {
        String text = asUtf8(raw);
        return text == null ? raw : text;
    }

    /** Null where the bytes are no UTF-8. */
    public static @Nullable String asUtf8(String raw) {
        String text = new String(raw.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        return rawUtf8(text).equals(raw) ? text : null;
    }

    /** Whether a received value, such as a validator, can go into a request. */
    public static boolean canBeSent(String value) {
        return PRINTABLE.matcher(value).matches();
    }

    public static boolean isAscii(String value) {
        return !exceeds(value, 0x7F);
    }

    public static boolean isAscii(Headers headers) {
        for (Map.Entry<String, String> line : headers) {
            if (!isAscii(line.getValue())) {
                return false;
            }
        }
        return true;
    }

    private static boolean exceeds(String value, int highest) {
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) > highest) {
                return true;
            }
        }
        return false;
    }

    /** A URL parser would encode these characters as UTF-8, and so ask for another resource. */
    private static String withUrlsEncoded(String name, String raw) {
        if (name.equalsIgnoreCase("Location") || name.equalsIgnoreCase("Content-Location")) {
            return percentEncoded(raw);
        }
        if (!name.equalsIgnoreCase("Link")) {
            return raw;
        }
        StringBuilder links = new StringBuilder();
        int from = 0;
        for (Matcher target = LINK_TARGET.matcher(raw); target.find(); from = target.end()) {
            links.append(raw, from, target.start()).append(percentEncoded(target.group()));
        }
        return links.append(raw, from, raw.length()).toString();
    }

    private static String percentEncoded(String raw) {
        StringBuilder url = new StringBuilder();
        for (int i = 0; i < raw.length(); i++) {
            char next = raw.charAt(i);
            if (next > 0x7F) {
                url.append('%').append(Integer.toHexString(next).toUpperCase(Locale.ROOT));
            } else {
                url.append(next);
            }
        }
        return url.toString();
    }
}
