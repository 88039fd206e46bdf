package dev.kyjvm.internal.format.text;

import java.util.regex.Pattern;

/** Makes a server's text safe to show. */
public final class PlainText {
    /** Control characters, line breaks, and the marks that reverse the direction of text. */
    private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]+");

    private PlainText() {}

    /** One line, which can neither forge another in a log nor steer a terminal. */
    public static String of(String text) {
        return CONTROLS.matcher(text).replaceAll(" ");
    }
}
