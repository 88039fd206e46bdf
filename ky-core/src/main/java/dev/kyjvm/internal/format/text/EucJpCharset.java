package dev.kyjvm.internal.format.text;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** EUC-JP as browsers read it: its pairs stand for the same characters as those of Shift_JIS on Windows. */
final class EucJpCharset extends MultiByteCharset {
    private static final int KATAKANA_LEAD = 0x8E;
    private static final int SUPPLEMENT_LEAD = 0x8F;
    private static final int FIRST_CELL = 0xA1;
    private static final int ROW_LENGTH = 94;

    private final Charset standard = Charset.forName("EUC-JP");
    private final Charset windows = Charset.forName("windows-31j");

    EucJpCharset() {
        super("EUC-JP");
    }

    @Override
    boolean isIncomplete(long code) {
        boolean isHalfOfSupplement = code >> 8 == SUPPLEMENT_LEAD && isCell(code & 0xFF);
        return code == KATAKANA_LEAD || code == SUPPLEMENT_LEAD || isCell(code) || isHalfOfSupplement;
    }

    @Override
    @Nullable
    String textOf(long code) {
        long row = code >> 8;
        long cell = code & 0xFF;
        if (!isCell(cell)) {
            return null;
        }
        return isCell(row) ? lookUp(inShiftJis(row, cell), windows) : lookUp(code, standard);
    }

    private static boolean isCell(long value) {
        return isBetween(value, FIRST_CELL, 0xFE);
    }

    /** Shift_JIS has two rows under each lead. Its leads skip the katakana, and its second bytes skip 0x7F. */
    private static long inShiftJis(long row, long cell) {
        long position = (row - FIRST_CELL) * ROW_LENGTH + (cell - FIRST_CELL);
        long lead = 0x81 + position / (2 * ROW_LENGTH);
        long second = 0x40 + position % (2 * ROW_LENGTH);
        return ((lead < 0xA0 ? lead : lead + 0x40) << 8) | (second < 0x7F ? second : second + 1);
    }
}
