package dev.kyjvm.internal.format.url;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Percent-encoding of UTF-8, with WHATWG's set of characters for each part of a URL. */
public final class PercentEncoding {
    private static final String HEX = "0123456789ABCDEF";
    private static final int REPLACEMENT_CHARACTER = 0xFFFD;

    private static final boolean[] FRAGMENT = allBut("\"<>`");
    private static final boolean[] QUERY = allBut("\"#<>'");
    private static final boolean[] PATH = allBut("\"#<>?^`{}");
    private static final boolean[] USER_INFO = allBut("\"#<>?^`{}/:;=@[\\]|");
    private static final boolean[] COMPONENT = alphanumericAnd("-._~");
    private static final boolean[] FORM = alphanumericAnd("*-._ ");

    private PercentEncoding() {}

    /** Encodes everything but the unreserved characters of RFC 3986. */
    public static String component(String text) {
        return encode(text, COMPONENT);
    }

    /** Encodes what a query may not hold, leaving escapes alone. */
    public static String query(String text) {
        return encode(text, QUERY);
    }

    /** Encodes what a fragment may not hold, leaving escapes alone. */
    public static String fragment(String text) {
        return encode(text, FRAGMENT);
    }

    static String path(String text) {
        return encode(text, PATH);
    }

    static String userInfo(String text) {
        return encode(text, USER_INFO);
    }

    static String form(String text) {
        return encode(text, FORM).replace(' ', '+');
    }

    /** Returns the UTF-8 bytes of the text with its escapes decoded. A {@code %} that starts no escape stays. */
    public static byte[] decode(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        int length = 0;
        int i = 0;
        while (i < bytes.length) {
            int high = bytes[i] == '%' && i + 2 < bytes.length ? Ascii.digit(bytes[i + 1], 16) : -1;
            int low = high < 0 ? -1 : Ascii.digit(bytes[i + 2], 16);
            bytes[length++] = low < 0 ? bytes[i] : (byte) (high * 16 + low);
            i += low < 0 ? 1 : 3;
        }
        return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    }

    private static String encode(String text, boolean[] kept) {
        int i = 0;
        while (i < text.length() && isKept(text.charAt(i), kept)) {
            i++;
        }
        if (i == text.length()) {
            return text;
        }
        StringBuilder out = new StringBuilder(text.length() + 16).append(text, 0, i);
        while (i < text.length()) {
            int c = text.codePointAt(i);
            i += Character.charCount(c);
            if (isKept(c, kept)) {
                out.append((char) c);
            } else {
                // getBytes would turn a lone surrogate into "?".
                appendEscaped(out, Character.getType(c) == Character.SURROGATE ? REPLACEMENT_CHARACTER : c);
            }
        }
        return out.toString();
    }

    private static void appendEscaped(StringBuilder out, int codePoint) {
        for (byte b : new String(Character.toChars(codePoint)).getBytes(UTF_8)) {
            out.append('%').append(HEX.charAt((b >> 4) & 0xF)).append(HEX.charAt(b & 0xF));
        }
    }

    private static boolean isKept(int c, boolean[] kept) {
        return c < kept.length && kept[c];
    }

    private static boolean[] allBut(String encoded) {
        boolean[] kept = new boolean[0x80];
        for (int c = '!'; c <= '~'; c++) {
            kept[c] = encoded.indexOf(c) < 0;
        }
        return kept;
    }

    private static boolean[] alphanumericAnd(String others) {
        boolean[] kept = new boolean[0x80];
        for (int c = 0; c < kept.length; c++) {
            kept[c] = Ascii.isLetter(c) || Ascii.isDigit(c) || others.indexOf(c) >= 0;
        }
        return kept;
    }
}
