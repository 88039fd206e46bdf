package dev.kyjvm.internal.format.url;

import static dev.kyjvm.internal.format.url.UrlParser.invalid;

import java.text.Normalizer;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * International domain names by UTS 46, derived from the platform's Unicode data instead of a table. What that data
 * cannot settle is refused. {@code java.net.IDN} will not do: it follows IDNA 2003, which sends a name with a sharp s
 * or a final sigma to another site.
 */
final class Idna {
    // DNS allows less than either; the limits keep normalization and Punycode, both quadratic, cheap.
    private static final int MAX_DOMAIN = 1024;
    private static final int MAX_LABEL = 63;

    private static final int SHARP_S = 0xDF;
    private static final int CAPITAL_SHARP_S = 0x1E9E;
    private static final int DOTLESS_I = 0x131;
    private static final int FINAL_SIGMA = 0x3C2;

    /** Pairs of first and last code point: soft hyphen, zero-width spaces, variation selectors. */
    private static final int[] IGNORED = {
        0xAD, 0xAD, 0x34F, 0x34F, 0x180B, 0x180D, 0x180F, 0x180F, 0x200B, 0x200B, 0x2060, 0x2060, 0x2064, 0x2064,
        0xFE00, 0xFE0F, 0xFEFF, 0xFEFF, 0xE0100, 0xE01EF,
    };

    /** Pairs likewise: fillers and placeholders, which their general category would let through. */
    private static final int[] REFUSED = {
        0x115F, 0x1160, 0x17B4, 0x17B5, 0x2FF0, 0x2FFF, 0x3164, 0x3164, 0x31EF, 0x31EF, 0xFFA0, 0xFFA0, 0xFFFC, 0xFFFD,
    };

    private Idna() {}

    /** Returns the ASCII form of a domain; throws IllegalArgumentException unless that form is certain. */
    static String toAscii(String domain) {
        StringBuilder mapped = new StringBuilder();
        for (int c : domain.codePoints().toArray()) {
            if (mapped.append(map(c)).length() > MAX_DOMAIN) {
                throw invalid("the host is too long");
            }
        }
        String[] labels = Normalizer.normalize(mapped, Normalizer.Form.NFC).split("\\.", -1);
        if (!BidiRule.allows(labels)) {
            throw invalid("the host mixes writing directions in a way that RFC 5893 forbids");
        }
        StringJoiner ascii = new StringJoiner(".");
        for (String label : labels) {
            ascii.add(Ascii.isAscii(label) ? label : encodeLabel(label));
        }
        return ascii.toString();
    }

    private static String encodeLabel(String label) {
        int[] codePoints = label.codePoints().toArray();
        if (codePoints.length > MAX_LABEL) {
            throw invalid("a label of the host is too long");
        }
        if (label.startsWith("xn--") || isMark(codePoints[0])) {
            throw invalid("an international label of the host starts with xn-- or with a combining mark");
        }
        return "xn--" + Punycode.encode(codePoints);
    }

    private static String map(int c) {
        String text = new String(Character.toChars(c));
        if (c < 0x80) {
            return text.toLowerCase(Locale.ROOT);
        }
        if (c == 0x3002 || c == 0xFF0E || c == 0xFF61) {
            return ".";
        }
        if (c == SHARP_S || c == CAPITAL_SHARP_S) {
            return String.valueOf((char) SHARP_S);
        }
        if (c == FINAL_SIGMA) {
            return text;
        }
        if (isIn(IGNORED, c)) {
            return "";
        }
        if (isIn(REFUSED, c) || !isGraphic(c)) {
            throw unmappable();
        }
        StringBuilder folded = new StringBuilder();
        Normalizer.normalize(text, Normalizer.Form.NFKD).codePoints().forEach(part -> folded.append(foldCase(part)));
        // A character such as "digit one full stop" must not smuggle in a label separator.
        if (folded.indexOf(".") >= 0 || folded.indexOf("\u3002") >= 0) {
            throw unmappable();
        }
        return Normalizer.normalize(folded, Normalizer.Form.NFC);
    }

    /** Unicode case folding, which the platform lacks: up and down again, but for two exceptions. */
    private static String foldCase(int c) {
        String text = new String(Character.toChars(c));
        if (c == DOTLESS_I) {
            return text;
        }
        String upper = text.toUpperCase(Locale.ROOT);
        return Character.UnicodeScript.of(c) == Character.UnicodeScript.CHEROKEE
                ? upper
                : upper.toLowerCase(Locale.ROOT);
    }

    /** The joiners count as format characters: their rules need joining types, which the platform does not give. */
    private static boolean isGraphic(int c) {
        int type = Character.getType(c);
        return type != Character.UNASSIGNED
                && type != Character.CONTROL
                && type != Character.FORMAT
                && type != Character.PRIVATE_USE
                && type != Character.SURROGATE
                && !Character.isSpaceChar(c);
    }

    private static boolean isMark(int c) {
        int type = Character.getType(c);
        return type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK
                || type == Character.ENCLOSING_MARK;
    }

    private static boolean isIn(int[] ranges, int c) {
        for (int i = 0; i < ranges.length; i += 2) {
            if (c >= ranges[i] && c <= ranges[i + 1]) {
                return true;
            }
        }
        return false;
    }

    private static IllegalArgumentException unmappable() {
        return invalid("the host has a character that cannot be mapped safely; give the host in its xn-- form");
    }
}
