package dev.kyjvm.internal.format.text;

/** Makes a server's text safe to show. */
public final class PlainText {
    private PlainText() {}

    /** One line, which can neither forge another in a log nor steer a terminal. */
    public static String of(String text) {
        StringBuilder line = new StringBuilder(text.length());
        for (int at = 0; at < text.length(); at++) {
            if (!isControl(text.charAt(at))) {
                line.append(text.charAt(at));
            } else if (at == 0 || !isControl(text.charAt(at - 1))) {
                line.append(' ');
            }
        }
        return line.toString();
    }

    /** Control characters, line breaks, and the marks that set the direction of text. */
    public static boolean isControl(char c) {
        return Character.isISOControl(c)
                || c == 0x061C
                || c == 0x200E
                || c == 0x200F
                || (c >= 0x2028 && c <= 0x202E)
                || (c >= 0x2066 && c <= 0x2069);
    }

    /** A longer text is cut, never inside a surrogate pair, and ends with three dots. */
    public static String shortened(String text, int longest) {
        if (text.length() <= longest) {
            return text;
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(longest - 1)) ? longest - 1 : longest) + "...";
    }
}
