package dev.kyjvm.internal.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.format.url.PercentEncoding;
import java.util.Locale;
import java.util.regex.Pattern;

/** The ways in which a server escapes one character of what it quotes: as in a URL, in JSON or in HTML. */
final class Escapes {
    private static final String OF_URL = "%[0-7]\\p{XDigit}|%[c-f]\\p{XDigit}(?:%[89ab]\\p{XDigit}){1,3}";
    private static final String OF_JSON = "\\\\u\\p{XDigit}{4}|\\\\[\"\\\\/]";
    private static final String OF_HTML = "&(?:amp|lt|gt|quot|apos|#\\d{1,4}|#x\\p{XDigit}{1,4});";

    static final Pattern PATTERN = Pattern.compile("(?i)" + OF_URL + "|" + OF_JSON + "|" + OF_HTML);

    private Escapes() {}

    /** Takes a match of the pattern. */
    static String decoded(String escape) {
        return switch (escape.charAt(0)) {
            case '%' -> new String(PercentEncoding.decode(escape), UTF_8);
            case '\\' -> escape.length() == 2 ? escape.substring(1) : characterOf(escape.substring(2), 16);
            default -> ofEntity(escape.substring(1, escape.length() - 1).toLowerCase(Locale.ROOT));
        };
    }

    private static String ofEntity(String name) {
        return switch (name) {
            case "amp" -> "&";
            case "lt" -> "<";
            case "gt" -> ">";
            case "quot" -> "\"";
            case "apos" -> "'";
            default -> name.startsWith("#x") ? characterOf(name.substring(2), 16) : characterOf(name.substring(1), 10);
        };
    }

    private static String characterOf(String digits, int radix) {
        return String.valueOf((char) Integer.parseInt(digits, radix));
    }
}
