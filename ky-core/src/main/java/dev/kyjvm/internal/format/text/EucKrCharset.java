package dev.kyjvm.internal.format.text;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** EUC-KR as browsers read it: with every Hangul syllable, as on Windows, but without its private characters. */
final class EucKrCharset extends MultiByteCharset {
    private final Charset windows = Charset.forName("windows-949");

    EucKrCharset() {
        super("EUC-KR");
    }

    @Override
    boolean isIncomplete(long code) {
        return isBetween(code, 0x81, 0xFE);
    }

    @Override
    @Nullable
    String textOf(long code) {
        String text = lookUp(code, windows);
        return text == null || Character.getType(text.charAt(0)) == Character.PRIVATE_USE ? null : text;
    }
}
