package dev.kyjvm.internal.format.text;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A Content-Type value, read as leniently as the WHATWG MIME Sniffing Standard reads it. */
public final class MediaType {
    private static final Pattern ESSENCE = Pattern.compile("[\\w!#$%&'*+.^`|~-]++/[\\w!#$%&'*+.^`|~-]++");

    private final String essence;
    private final Map<String, String> parameters;

    private MediaType(String essence, Map<String, String> parameters) {
        this.essence = essence;
        this.parameters = parameters;
    }

    /** Returns null unless the value starts with {@code type/subtype}. Malformed parameters are skipped. */
    public static @Nullable MediaType parse(@Nullable String value) {
        if (value == null) {
            return null;
        }
        int end = find(value, ";", 0);
        String essence = value.substring(0, end).trim();
        if (!ESSENCE.matcher(essence).matches()) {
            return null;
        }
        Map<String, String> parameters = new HashMap<>();
        while (end < value.length()) {
            end = readParameter(value, end + 1, parameters);
        }
        return new MediaType(essence.toLowerCase(Locale.ROOT), parameters);
    }

    /** Returns {@code type/subtype} in lower case. */
    public String essence() {
        return essence;
    }

    /** Returns the unquoted value of the first parameter with this name, in any case, or null. */
    public @Nullable String parameter(String name) {
        return parameters.get(name.toLowerCase(Locale.ROOT));
    }

    /** Returns where the parameter ends: at its semicolon, or at the end of the text. */
    private static int readParameter(String text, int start, Map<String, String> parameters) {
        int equals = find(text, ";=", start);
        if (!text.startsWith("=", equals)) {
            return equals;
        }
        String name = text.substring(start, equals).trim().toLowerCase(Locale.ROOT);
        if (!text.startsWith("\"", equals + 1)) {
            int end = find(text, ";", equals);
            String value = text.substring(equals + 1, end).trim();
            if (!value.isEmpty()) {
                parameters.putIfAbsent(name, value);
            }
            return end;
        }
        StringBuilder value = new StringBuilder();
        int i = equals + 2;
        while (i < text.length() && text.charAt(i) != '"') {
            if (text.charAt(i) == '\\' && i + 1 < text.length()) {
                i++;
            }
            value.append(text.charAt(i++));
        }
        parameters.putIfAbsent(name, value.toString());
        return find(text, ";", i);
    }

    private static int find(String text, String anyOf, int from) {
        int i = from;
        while (i < text.length() && anyOf.indexOf(text.charAt(i)) < 0) {
            i++;
        }
        return i;
    }
}
