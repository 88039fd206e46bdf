package dev.kyjvm.compression;

import dev.kyjvm.spi.ContentCoding;
import java.io.IOException;

/**
 * The {@code br} coding of RFC 7932, on Brotli4j. {@link java.util.ServiceLoader} finds it, so a program need not name
 * it. A body may ask for a window of 16 MiB at most. Thread-safe.
 */
public final class BrotliCoding implements ContentCoding {
    /** Creates the coding, and loads no native code yet. */
    public BrotliCoding() {}

    @Override
    public String name() {
        return "br";
    }

    /**
     * Returns false if Brotli4j is not on the class path.
     *
     * @throws IllegalStateException if its native library does not load
     */
    @Override
    public boolean available() {
        if (!Libraries.hasClass("com.aayushatharva.brotli4j.Brotli4jLoader")) {
            return false;
        }
        Brotli.load();
        return true;
    }

    @Override
    public Decoder newDecoder() throws IOException {
        Brotli.load();
        return new BrotliDecoder();
    }

    @Override
    public Encoder encoder() {
        return Brotli::compressing;
    }
}
