package dev.kyjvm.internal.feature.cookie;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One Set-Cookie value, parsed after RFC 6265bis. Of each attribute, the last one that is well formed counts. */
final class SetCookie {
    private static final int LONGEST_NAME_AND_VALUE = 4096;
    private static final int LONGEST_ATTRIBUTE_VALUE = 1024;
    private static final Duration LONGEST_LIFE = Duration.ofDays(400);
    private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0A-\\x1F\\x7F]");
    static final List<String> SAME_SITE = Arrays.asList("Strict", "Lax", "None");
    private static final Pattern INTEGER = Pattern.compile("-?[0-9]+");

    final String name;
    final String value;
    /** Without its leading dot. Empty if there is none. */
    String domain = "";

    @Nullable
    String path;

    boolean secure;
    boolean httpOnly;
    /** Strict, Lax or None, in that spelling. Empty for anything else. */
    String sameSite = "";

    private @Nullable Duration maxAge;
    private @Nullable Instant expires;

    /** Without an equals sign, the text is the value of a cookie that has no name. */
    private SetCookie(String pair) {
        int equals = pair.indexOf('=');
        name = pair.substring(0, Math.max(0, equals)).trim();
        value = pair.substring(equals + 1).trim();
    }

    /** Null for text that is empty, is too long or has a control character. */
    static @Nullable SetCookie parse(String text) {
        String[] parts = text.split(";", -1);
        SetCookie parsed = new SetCookie(parts[0]);
        int length = parsed.name.length() + parsed.value.length();
        if (length == 0
                || length > LONGEST_NAME_AND_VALUE
                || CONTROL.matcher(text).find()) {
            return null;
        }
        for (int i = 1; i < parts.length; i++) {
            String[] attribute = parts[i].split("=", 2);
            String value = attribute.length == 2 ? attribute[1].trim() : "";
            if (value.length() <= LONGEST_ATTRIBUTE_VALUE) {
                parsed.take(attribute[0].trim().toLowerCase(Locale.ROOT), value);
            }
        }
        return parsed;
    }

    /** Null for a session cookie. */
    @Nullable
    Instant expiry(Instant now) {
        Instant stated = maxAge == null ? expires : now.plus(maxAge);
        if (stated == null) {
            return null;
        }
        Instant latest = now.plus(LONGEST_LIFE);
        return stated.isAfter(latest) ? latest : stated;
    }

    private void take(String attribute, String text) {
        switch (attribute) {
            case "expires" -> {
                Instant date = CookieDate.parse(text);
                expires = date == null ? expires : date;
            }
            case "max-age" -> maxAge = INTEGER.matcher(text).matches() ? seconds(text) : maxAge;
            case "domain" -> domain = text.startsWith(".") ? text.substring(1) : text;
            case "path" -> path = text;
            case "secure" -> secure = true;
            case "httponly" -> httpOnly = true;
            case "samesite" ->
                sameSite = SAME_SITE.stream()
                        .filter(text::equalsIgnoreCase)
                        .findFirst()
                        .orElse("");
            default -> {
                // Unknown attributes are ignored.
            }
        }
    }

    /** The cast saturates, so no number of digits overflows. */
    private static Duration seconds(String integer) {
        return Duration.ofSeconds((int) Double.parseDouble(integer));
    }
}
