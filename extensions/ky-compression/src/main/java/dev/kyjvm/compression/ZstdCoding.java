package dev.kyjvm.compression;

import dev.kyjvm.spi.ContentCoding;

/**
 * The {@code zstd} coding of RFC 8878, on zstd-jni. {@link java.util.ServiceLoader} finds it, so a program need not name
 * it. A body may ask for a window of 8 MiB at most, as RFC 9659 has it. Thread-safe.
 */
public final class ZstdCoding implements ContentCoding {
    /** Creates the coding, and loads no native code yet. */
    public ZstdCoding() {}

    @Override
    public String name() {
        return "zstd";
    }

    /**
     * Returns false if zstd-jni is not on the class path.
     *
     * @throws IllegalStateException if it is too old, or its native library does not load
     */
    @Override
    public boolean available() {
        if (!Libraries.hasClass("com.github.luben.zstd.Zstd")) {
            return false;
        }
        Zstandard.load();
        return true;
    }

    @Override
    public Decoder newDecoder() {
        return new ZstdDecoder();
    }

    @Override
    public Encoder encoder() {
        return Zstandard::compressing;
    }
}
