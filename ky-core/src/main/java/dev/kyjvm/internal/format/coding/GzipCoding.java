package dev.kyjvm.internal.format.coding;

import dev.kyjvm.spi.ContentCoding;

/** The gzip coding of RFC 1952. */
final class GzipCoding implements ContentCoding {
    @Override
    public String name() {
        return "gzip";
    }

    @Override
    public Decoder newDecoder() {
        return new GzipDecoder();
    }
}
