package dev.kyjvm.internal.format.coding;

import dev.kyjvm.spi.ContentCoding;
import java.util.zip.GZIPOutputStream;

/** The gzip coding of RFC 1952. */
final class GzipCoding implements ContentCoding {
    private static final int BUFFER_SIZE = 8 * 1024;

    @Override
    public String name() {
        return "gzip";
    }

    @Override
    public Decoder newDecoder() {
        return new GzipDecoder();
    }

    @Override
    public Encoder encoder() {
        return coded -> new GZIPOutputStream(coded, BUFFER_SIZE, /* syncFlush= */ true);
    }
}
