package dev.kyjvm.internal.format.coding;

import dev.kyjvm.http.Headers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a reply's Content-Encoding says of a body that is not decoded. */
public final class Codings {
    private static final List<String> DECODED = Arrays.asList("gzip", "x-gzip", "deflate");

    /** IANA's other codings, and the formats that servers name without asking it. Any other word is ignored. */
    private static final List<String> OTHERS = Arrays.asList(
            "br",
            "zstd",
            "compress",
            "x-compress",
            "dcb",
            "dcz",
            "aes128gcm",
            "exi",
            "pack200-gzip",
            "bzip2",
            "x-bzip2",
            "lz4",
            "lzma",
            "sdch",
            "snappy",
            "xz");

    private Codings() {}

    /** The codings that the body still has once it is read; null for none. One unknown name stops all decoding. */
    public static @Nullable String leftOn(Headers headers, boolean decompress) {
        if (!headers.contains("Content-Encoding")) {
            return null;
        }
        List<String> names = namesIn(headers.values("Content-Encoding"));
        if (decompress && DECODED.containsAll(names)) {
            return null;
        }
        names.removeIf(name -> !DECODED.contains(name) && !OTHERS.contains(name));
        return names.isEmpty() ? null : String.join(", ", names);
    }

    /** Why a body with these codings is no text. */
    public static String refusal(String codings) {
        return "the body has the content coding " + codings
                + ", which was not decoded: read its bytes, or ask for gzip in Accept-Encoding and leave decompress on";
    }

    /** In the order in which they were applied, and without {@code identity}. */
    public static List<String> namesIn(List<String> headerValues) {
        List<String> names = new ArrayList<>();
        for (String name : String.join(",", headerValues).split(",", -1)) {
            names.add(name.trim().toLowerCase(Locale.ROOT));
        }
        names.removeAll(Arrays.asList("", "identity"));
        return names;
    }
}
