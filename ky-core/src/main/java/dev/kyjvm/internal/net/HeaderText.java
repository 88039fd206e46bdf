package dev.kyjvm.internal.net;

import java.nio.charset.StandardCharsets;

/** Servers write header values in UTF-8 or in Latin-1, and say neither. */
public final class HeaderText {
    private HeaderText() {}

    /** Takes one character for each byte, and reads them as UTF-8 where they are valid as that. */
    public static String fromLatin1(String value) {
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) > 0x7F) {
                String decoded = new String(value.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
                return decoded.indexOf('\uFFFD') < 0 ? decoded : value;
            }
        }
        return value;
    }
}
