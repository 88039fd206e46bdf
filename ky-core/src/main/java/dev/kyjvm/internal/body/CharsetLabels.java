package dev.kyjvm.internal.body;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the charset that a label means on the web, which is often a superset of the one it names. */
final class CharsetLabels {
    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private CharsetLabels() {}

    /** Returns the charset that the Content-Type declares, or UTF-8 if it declares none that is known. */
    static Charset declaredBy(@Nullable String contentType) {
        MediaType type = MediaType.parse(contentType);
        String label = type == null ? null : type.parameter("charset");
        Charset named = label == null ? null : lookUp(label.trim());
        if (named == null) {
            return UTF_8;
        }
        return switch (named.name().toLowerCase(Locale.ROOT)) {
            case "iso-8859-1", "us-ascii" -> WINDOWS_1252;
            case "utf-16" -> UTF_16LE;
            case "iso-8859-9" -> widen(named, "windows-1254");
            case "tis-620", "x-iso-8859-11" -> widen(named, "windows-874");
            case "gb2312", "gbk" -> widen(named, "GB18030");
            case "shift_jis" -> widen(named, "windows-31j");
            case "euc-kr" -> widen(named, "windows-949");
            default -> named;
        };
    }

    private static Charset widen(Charset named, String superset) {
        Charset wider = lookUp(superset);
        return wider == null ? named : wider;
    }

    private static @Nullable Charset lookUp(String label) {
        try {
            return Charset.forName(label);
        } catch (IllegalArgumentException unknownOrMalformed) {
            return null;
        }
    }
}
