package dev.kyjvm.internal.feature.observe;

import dev.kyjvm.internal.format.url.FormEncoding;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Masks the values of named fields in JSON or a URL-encoded form. It takes malformed text too. */
public final class BodyMask {
    private static final Pattern FORM_FIELD = Pattern.compile("([^&=]*+)=[^&]*+");
    private static final Pattern ESCAPE = Pattern.compile("\\\\u(\\p{XDigit}{4})");

    private final Set<String> names;

    /** The names are in lower case. */
    public BodyMask(Set<String> names) {
        this.names = names;
    }

    public String form(String text) {
        StringJoiner masked = new StringJoiner("&");
        for (String pair : text.split("&", -1)) {
            Matcher field = FORM_FIELD.matcher(pair);
            masked.add(
                    field.matches() && isMasked(FormEncoding.parsePair(pair).getKey())
                            ? field.group(1) + "=***"
                            : pair);
        }
        return masked.toString();
    }

    public String json(String text) {
        StringBuilder masked = new StringBuilder();
        int copied = 0;
        for (int quote = text.indexOf('"'); quote >= 0; ) {
            int end = endOfString(text, quote);
            int colon = skipSpace(text, end);
            if (text.startsWith(":", colon) && isMasked(unescaped(text.substring(quote + 1, end - 1)))) {
                masked.append(text, copied, colon + 1).append("\"***\"");
                end = endOfValue(text, colon + 1);
                copied = end;
            }
            quote = text.indexOf('"', end);
        }
        return masked.append(text, copied, text.length()).toString();
    }

    private boolean isMasked(String name) {
        return names.contains(name.toLowerCase(Locale.ROOT));
    }

    private static String unescaped(String name) {
        StringBuilder plain = new StringBuilder();
        int copied = 0;
        for (Matcher escape = ESCAPE.matcher(name); escape.find(); copied = escape.end()) {
            plain.append(name, copied, escape.start()).append((char) Integer.parseInt(escape.group(1), 16));
        }
        return plain.append(name, copied, name.length()).toString().replace("\\/", "/");
    }

    private static int endOfString(String text, int quote) {
        int at = quote + 1;
        while (at < text.length() && text.charAt(at) != '"') {
            at += text.charAt(at) == '\\' ? 2 : 1;
        }
        return Math.min(at + 1, text.length());
    }

    private static int endOfValue(String text, int from) {
        int depth = 0;
        int at = from;
        while (at < text.length() && (depth > 0 || ",]}".indexOf(text.charAt(at)) < 0)) {
            char c = text.charAt(at);
            depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
            at = c == '"' ? endOfString(text, at) : at + 1;
        }
        return at;
    }

    private static int skipSpace(String text, int from) {
        int at = from;
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at;
    }
}
