/** Brotli and zstd, which every client offers and decodes wherever this module is. */
module dev.kyjvm.compression {
    requires transitive dev.kyjvm;
    requires com.aayushatharva.brotli4j;
    requires com.github.luben.zstd_jni;

    exports dev.kyjvm.compression;

    provides dev.kyjvm.spi.ContentCoding with
            dev.kyjvm.compression.BrotliCoding,
            dev.kyjvm.compression.ZstdCoding;
}
