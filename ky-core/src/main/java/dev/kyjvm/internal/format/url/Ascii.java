package dev.kyjvm.internal.format.url;

/** Character classes and numbers in ASCII alone; the JDK's own also accept the digits of other scripts. */
final class Ascii {
    private static final long NUMBER_CEILING = 1L << 32;

    private Ascii() {}

    static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80) {
                return false;
            }
        }
        return true;
    }

    static boolean isLetter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    /** Returns the digit's value, or -1 if it is none. */
    static int digit(int c, int radix) {
        return c >= 0 && c < 0x80 ? Character.digit(c, radix) : -1;
    }

    /** Returns the number, capped at 2^32, or -1 if the text has anything but digits. Empty text is 0. */
    static long parseNumber(String digits, int radix) {
        long value = 0;
        for (int i = 0; i < digits.length(); i++) {
            int digit = digit(digits.charAt(i), radix);
            if (digit < 0) {
                return -1;
            }
            value = Math.min(value * radix + digit, NUMBER_CEILING);
        }
        return value;
    }
}
