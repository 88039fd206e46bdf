package dev.kyjvm.internal.format.text;

import java.nio.ByteBuffer;

/** Validates UTF-8 in place. The JDK validates only by decoding, which is slow from the first byte beyond ASCII on. */
final class Utf8 {
    private Utf8() {}

    static boolean isAscii(byte[] text) {
        return endOfAscii(text, Words.of(text), 0) == text.length;
    }

    static boolean isValid(byte[] text) {
        ByteBuffer words = Words.of(text);
        int at = 0;
        while (at >= 0 && at < text.length) {
            at = text[at] >= 0 ? endOfAscii(text, words, at) : endOfSequence(text, at);
        }
        return at >= 0;
    }

    private static int endOfAscii(byte[] text, ByteBuffer words, int start) {
        int at = start;
        for (; at <= text.length - Long.BYTES; at += Long.BYTES) {
            long beyondAscii = words.getLong(at) & Words.ALL_MARKS;
            if (beyondAscii != 0) {
                return at + Words.firstMarked(beyondAscii);
            }
        }
        while (at < text.length && text[at] >= 0) {
            at++;
        }
        return at;
    }

    /** The end of the character of several bytes that starts here, or -1 if it is malformed. */
    private static int endOfSequence(byte[] text, int start) {
        int lead = text[start] & 0xFF;
        int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
        if (lead < 0xC2 || lead > 0xF4 || length > text.length - start) {
            return -1;
        }
        // These bounds rule out overlong forms, surrogates and all beyond U+10FFFF.
        int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
        int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
        int second = text[start + 1] & 0xFF;
        boolean isValid = second >= least
                && second <= most
                && (length < 3 || continues(text[start + 2]))
                && (length < 4 || continues(text[start + 3]));
        return isValid ? start + length : -1;
    }

    private static boolean continues(byte b) {
        return (b & 0xC0) == 0x80;
    }
}
