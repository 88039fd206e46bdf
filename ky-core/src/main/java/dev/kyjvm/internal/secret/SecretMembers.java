package dev.kyjvm.internal.secret;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds the members of JSON by their names, at any depth. It takes malformed text too. */
public final class SecretMembers {
    private final Predicate<String> isSecret;

    private interface Visitor {
        void value(int start, int end);
    }

    public SecretMembers(Predicate<String> isSecret) {
        this.isSecret = isSecret;
    }

    /** The JSON with {@code "***"} for each secret value. */
    public String masked(String json) {
        StringBuilder masked = new StringBuilder();
        int[] copied = {0};
        visit(json, (start, end) -> {
            masked.append(json, copied[0], start).append("\"***\"");
            copied[0] = end;
        });
        return masked.append(json, copied[0], json.length()).toString();
    }

    /** The strings and numbers in the secret values. Each string is given as it is written, and also unescaped. */
    List<String> values(String json) {
        List<String> values = new ArrayList<>();
        visit(json, (start, end) -> addScalars(json.substring(start, end), values));
        return values;
    }

    private void visit(String json, Visitor visitor) {
        for (int quote = json.indexOf('"'); quote >= 0; ) {
            int end = endOfString(json, quote);
            int colon = skipSpace(json, end);
            if (json.startsWith(":", colon) && isSecret.test(unescaped(json.substring(quote + 1, end - 1)))) {
                end = endOfValue(json, colon + 1);
                visitor.value(colon + 1, end);
            }
            quote = json.indexOf('"', end);
        }
    }

    private static void addScalars(String value, List<String> scalars) {
        int at = 0;
        while (at < value.length()) {
            boolean isString = value.charAt(at) == '"';
            int end = isString ? endOfString(value, at) : endOfDigits(value, at);
            if (isString && !value.startsWith(":", skipSpace(value, end))) {
                String written = value.substring(at + 1, Math.max(at + 1, end - 1));
                scalars.add(written);
                scalars.add(unescaped(written));
            } else if (!isString && end > at) {
                scalars.add(value.substring(at, end));
            }
            at = Math.max(end, at + 1);
        }
    }

    private static String unescaped(String text) {
        if (text.indexOf('\\') < 0) {
            return text;
        }
        StringBuilder plain = new StringBuilder();
        int at = 0;
        while (at < text.length()) {
            int letter =
                    text.charAt(at) == '\\' && at + 1 < text.length() ? "\"\\/bfnrt".indexOf(text.charAt(at + 1)) : -1;
            if (letter >= 0) {
                plain.append("\"\\/\b\f\n\r\t".charAt(letter));
                at += 2;
            } else if (isUnicodeEscape(text, at)) {
                plain.append((char) Integer.parseInt(text.substring(at + 2, at + 6), 16));
                at += 6;
            } else {
                plain.append(text.charAt(at++));
            }
        }
        return plain.toString();
    }

    private static boolean isUnicodeEscape(String text, int at) {
        return text.startsWith("\\u", at)
                && at + 6 <= text.length()
                && text.substring(at + 2, at + 6).chars().allMatch(c -> Character.digit(c, 16) >= 0);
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

    private static int endOfDigits(String text, int from) {
        int at = from;
        while (at < text.length() && Character.isDigit(text.charAt(at))) {
            at++;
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
