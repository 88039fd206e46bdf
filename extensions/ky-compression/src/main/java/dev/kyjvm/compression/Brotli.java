package dev.kyjvm.compression;

import com.aayushatharva.brotli4j.Brotli4jLoader;
import com.aayushatharva.brotli4j.encoder.BrotliOutputStream;
import com.aayushatharva.brotli4j.encoder.Encoder;
import java.io.IOException;
import java.io.OutputStream;

/** Loads Brotli4j and sets its encoder up. It is apart from the coding, which must load without that library. */
final class Brotli {
    /** The library's default of 11 is meant for files that are compressed once, and is far too slow for an upload. */
    private static final int QUALITY = 4;

    private Brotli() {}

    static void load() {
        if (!Brotli4jLoader.isAvailable()) {
            throw new IllegalStateException(
                    "Brotli4j's native library did not load: add the artifact com.aayushatharva.brotli4j:native-* for"
                            + " this platform, or exclude that group to do without br",
                    Brotli4jLoader.getUnavailabilityCause());
        }
    }

    static OutputStream compressing(OutputStream coded) throws IOException {
        load();
        return new BrotliOutputStream(coded, new Encoder.Parameters().setQuality(QUALITY));
    }
}
