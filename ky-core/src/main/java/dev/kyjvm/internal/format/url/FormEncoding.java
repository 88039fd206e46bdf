package dev.kyjvm.internal.format.url;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The {@code application/x-www-form-urlencoded} format, in UTF-8. */
public final class FormEncoding {
    private FormEncoding() {}

    /** Encodes one name or value. */
    public static String encode(String text) {
        return PercentEncoding.form(text);
    }

    /** Encodes the pairs and joins them, in order. */
    public static String serialize(List<Map.Entry<String, String>> pairs) {
        StringJoiner out = new StringJoiner("&");
        for (Map.Entry<String, String> pair : pairs) {
            out.add(encode(pair.getKey()) + '=' + encode(pair.getValue()));
        }
        return out.toString();
    }

    /** Returns the decoded pairs as an unmodifiable list. Never fails: malformed UTF-8 becomes U+FFFD. */
    public static List<Map.Entry<String, String>> parse(String form) {
        List<Map.Entry<String, String>> pairs = new ArrayList<>();
        for (String item : form.split("&", -1)) {
            if (!item.isEmpty()) {
                pairs.add(parsePair(item));
            }
        }
        return Collections.unmodifiableList(pairs);
    }

    /** Decodes one {@code name=value} item; without {@code =} the value is empty. */
    public static Map.Entry<String, String> parsePair(String item) {
        int equals = item.indexOf('=');
        String name = equals < 0 ? item : item.substring(0, equals);
        String value = equals < 0 ? "" : item.substring(equals + 1);
        return new AbstractMap.SimpleImmutableEntry<>(decode(name), decode(value));
    }

    private static String decode(String text) {
        return new String(PercentEncoding.decode(text.replace('+', ' ')), UTF_8);
    }
}
