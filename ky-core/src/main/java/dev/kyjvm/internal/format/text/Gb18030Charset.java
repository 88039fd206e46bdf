package dev.kyjvm.internal.format.text;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** GB18030 as browsers read it, which covers GBK and GB2312 and has the euro sign of Windows. */
final class Gb18030Charset extends MultiByteCharset {
    private static final long EURO_SIGN = 0x80;
    private static final long SECOND_IDEOGRAPHIC_SPACE = 0xA3A0;
    private static final long REPLACEMENT_CHARACTER = 0x8431A437L;

    /**
     * Private characters that stood for 18 others until Unicode had those. The edition of 2022 swapped their codes, and
     * browsers read both codes as the assigned character, so this also evens out runtimes of either edition.
     */
    private static final String PROVISIONAL = "\uE78D\uE78F\uE78E\uE790\uE791\uE792\uE793\uE794\uE795\uE796"
            + "\uE81E\uE826\uE82B\uE82C\uE832\uE843\uE854\uE864";

    private static final String ASSIGNED = "︐︑︒︓︔︕︖︗︘︙龴龵龶龷龸龹龺龻";

    private final Charset standard = Charset.forName("GB18030");

    Gb18030Charset() {
        super("GB18030");
    }

    /** A digit in second place announces four bytes: lead, digit, lead, digit. */
    @Override
    boolean isIncomplete(long code) {
        if (isBetween(code, 0x100, 0xFFFF)) {
            return endsInDigit(code);
        }
        return code <= 0xFFFFFF && isBetween(code & 0xFF, 0x81, 0xFE);
    }

    @Override
    @Nullable
    String textOf(long code) {
        if (code == EURO_SIGN) {
            return "€";
        }
        if (code == SECOND_IDEOGRAPHIC_SPACE) {
            return "\u3000";
        }
        // lookUp() would mistake a real U+FFFD for a failure to decode.
        if (code == REPLACEMENT_CHARACTER) {
            return "\uFFFD";
        }
        String text = lookUp(code, standard);
        int provisional = text == null ? -1 : PROVISIONAL.indexOf(text);
        return provisional < 0 ? text : ASSIGNED.substring(provisional, provisional + 1);
    }

    /** A well-formed sequence of four bytes is skipped whole. Of any other, only the lead byte is skipped. */
    @Override
    int malformedLength(long code) {
        if (code <= 0xFFFF) {
            return super.malformedLength(code);
        }
        return code > 0xFFFFFF && endsInDigit(code) ? 4 : 1;
    }

    private static boolean endsInDigit(long code) {
        return isBetween(code & 0xFF, '0', '9');
    }
}
