package dev.kyjvm.internal.feature.cookie;

import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * A cookie as one line of ASCII. Format 1 has nine fields with a space between them: {@code kyk1}; the domain, path,
 * name and value; the flags, of {@code h} for host-only, {@code s} for Secure and {@code p} for HttpOnly; SameSite; the
 * expiry in ISO 8601; the CRC-32 of all before it. A field without a value is empty. A percent sign, or a character
 * that is not visible ASCII, is written as {@code %} and the four hexadecimal digits of its UTF-16 unit.
 */
public final class CookieLine {
    private static final String FORMAT = "kyk1";
    private static final Pattern ANY_FORMAT = Pattern.compile("kyk[0-9]{1,9}");
    private static final Pattern FLAGS = Pattern.compile("h?s?p?");
    private static final int FIELDS = 9;
    private static final int ESCAPE_LENGTH = 5;

    private CookieLine() {}

    public static String encode(Cookie cookie) {
        String fields = String.join(
                " ",
                FORMAT,
                escape(cookie.domain),
                escape(cookie.path),
                escape(cookie.name),
                escape(cookie.value),
                (cookie.hostOnly ? "h" : "") + (cookie.secure ? "s" : "") + (cookie.httpOnly ? "p" : ""),
                cookie.sameSite,
                cookie.expiry == null ? "" : cookie.expiry.toString());
        return fields + " " + checksum(fields);
    }

    /** Throws an IllegalArgumentException, which never quotes the line. */
    public static Cookie decode(String line) {
        String[] fields = line.split(" ", -1);
        if (!fields[0].equals(FORMAT)) {
            throw new IllegalArgumentException(
                    ANY_FORMAT.matcher(fields[0]).matches()
                            ? "This cookie is in the format " + fields[0] + ", which needs a newer release of ky"
                            : "This text does not come from StoredCookie.encode()");
        }
        if (fields.length != FIELDS || !fields[FIELDS - 1].equals(checksum(line.substring(0, line.lastIndexOf(' '))))) {
            throw damaged();
        }
        try {
            return cookieOf(fields);
        } catch (NumberFormatException | IndexOutOfBoundsException | DateTimeException quotesTheLine) {
            throw damaged();
        }
    }

    private static Cookie cookieOf(String[] fields) {
        String domain = unescape(fields[1]);
        String path = unescape(fields[2]);
        String name = unescape(fields[3]);
        String value = unescape(fields[4]);
        String flags = fields[5];
        String sameSite = fields[6];
        // Only what a Set-Cookie header could have set may get into a Cookie header.
        SetCookie pair = SetCookie.parse(name + "=" + value);
        if (pair == null
                || !pair.name.equals(name)
                || !pair.value.equals(value)
                || domain.isEmpty()
                || !path.startsWith("/")
                || !FLAGS.matcher(flags).matches()
                || !(sameSite.isEmpty() || SetCookie.SAME_SITE.contains(sameSite))) {
            throw damaged();
        }
        pair.secure = flags.contains("s");
        pair.httpOnly = flags.contains("p");
        pair.sameSite = sameSite;
        return new Cookie(
                pair, domain, flags.contains("h"), path, fields[7].isEmpty() ? null : Instant.parse(fields[7]));
    }

    private static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c > ' ' && c <= '~' && c != '%') {
                escaped.append(c);
            } else {
                escaped.append('%').append(Integer.toHexString(0x10000 | c).substring(1));
            }
        }
        return escaped.toString();
    }

    private static String unescape(String escaped) {
        StringBuilder text = new StringBuilder();
        int at = 0;
        while (at < escaped.length()) {
            if (escaped.charAt(at) == '%') {
                text.append((char) Integer.parseInt(escaped.substring(at + 1, at + ESCAPE_LENGTH), 16));
                at += ESCAPE_LENGTH;
            } else {
                text.append(escaped.charAt(at));
                at++;
            }
        }
        return text.toString();
    }

    private static String checksum(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        CRC32 checksum = new CRC32();
        checksum.update(bytes, 0, bytes.length);
        return Long.toHexString(checksum.getValue());
    }

    private static IllegalArgumentException damaged() {
        return new IllegalArgumentException("This encoded cookie is damaged or cut short");
    }
}
