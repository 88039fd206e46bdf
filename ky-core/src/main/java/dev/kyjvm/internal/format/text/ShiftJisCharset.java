package dev.kyjvm.internal.format.text;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Shift_JIS as browsers read it: with the characters that NEC and IBM added, as on Windows. */
final class ShiftJisCharset extends MultiByteCharset {
    private final Charset windows = Charset.forName("windows-31j");

    ShiftJisCharset() {
        super("Shift_JIS");
    }

    @Override
    boolean isIncomplete(long code) {
        return isBetween(code, 0x81, 0x9F) || isBetween(code, 0xE0, 0xFC);
    }

    @Override
    @Nullable
    String textOf(long code) {
        return code == 0x80 ? "\u0080" : lookUp(code, windows);
    }
}
