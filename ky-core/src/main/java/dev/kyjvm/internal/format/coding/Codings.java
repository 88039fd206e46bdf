package dev.kyjvm.internal.format.coding;

import dev.kyjvm.http.Headers;
import dev.kyjvm.spi.ContentCoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the installed codings mean for the Accept-Encoding and Content-Encoding headers. */
public final class Codings {
    /** Names that mean a coded body even if no decoder is installed. Any other word, such as utf-8, is ignored. */
    private static final List<String> WELL_KNOWN = Arrays.asList(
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

    /** The value of Accept-Encoding that offers every installed coding. */
    public static String acceptEncoding() {
        return String.join(", ", InstalledCodings.names());
    }

    /** The encoder of the coding with this lower-case name. It throws if there is none. */
    public static ContentCoding.Encoder encoder(String name) {
        ContentCoding.Encoder encoder = findEncoder(name);
        if (encoder != null) {
            return encoder;
        }
        List<String> usable = new ArrayList<>();
        for (String installed : InstalledCodings.names()) {
            if (findEncoder(installed) != null) {
                usable.add(installed);
            }
        }
        String remedy = name.equals("br") || name.equals("zstd")
                ? ": add dev.kyjvm:ky-compression, or look in the log for why its library did not load"
                : "";
        throw new IllegalArgumentException(
                "compressRequest can use " + String.join(", ", usable) + ", but not \"" + name + "\"" + remedy);
    }

    /** Whether this process decodes such a body only thanks to a provider, which another process may lack. */
    public static boolean needsProvider(Headers headers) {
        if (!headers.contains("Content-Encoding")) {
            return false;
        }
        List<String> names = namesIn(headers.values("Content-Encoding"));
        return areInstalled(names) && !names.stream().allMatch(InstalledCodings::isBuiltIn);
    }

    /** The codings that the body still has once it is read; null for none. One unknown name stops all decoding. */
    public static @Nullable String leftOn(Headers headers, boolean decompress) {
        if (!headers.contains("Content-Encoding")) {
            return null;
        }
        List<String> names = namesIn(headers.values("Content-Encoding"));
        if (decompress && areInstalled(names)) {
            return null;
        }
        names.removeIf(name -> InstalledCodings.find(name) == null && !WELL_KNOWN.contains(name));
        return names.isEmpty() ? null : String.join(", ", names);
    }

    /** Why a body with these codings is no text. */
    public static String refusal(String codings) {
        return "the body has the content coding " + codings
                + ", which was not decoded: read its bytes, or ask for gzip in Accept-Encoding and leave decompress on"
                + "; a ContentCoding adds a coding other than " + acceptEncoding()
                + ", and dev.kyjvm:ky-compression has br and zstd";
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

    private static ContentCoding.@Nullable Encoder findEncoder(String name) {
        ContentCoding coding = InstalledCodings.find(name);
        return coding == null ? null : coding.encoder();
    }

    private static boolean areInstalled(List<String> names) {
        for (String name : names) {
            if (InstalledCodings.find(name) == null) {
                return false;
            }
        }
        return true;
    }
}
