package dev.kyjvm.compression;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Loads zstd-jni and sets it up for HTTP. It is apart from the coding, which must load without that library. */
final class Zstandard {
    /** 8 MiB, the limit of RFC 9659. */
    private static final int LARGEST_WINDOW_LOG = 23;

    /** The library's default, whose window is 2 MiB. */
    private static final int LEVEL = 3;

    private Zstandard() {}

    /** Makes the calls that a decoder makes, since an older version of the library lacks them. */
    static void load() {
        try (ZstdDecompressCtx context = newContext()) {
            context.decompressByteBufferStream(ByteBuffer.allocate(1), ByteBuffer.allocate(0));
        } catch (NoSuchMethodError tooOld) {
            throw new IllegalStateException("zstd needs com.github.luben:zstd-jni 1.6.0-1 or later", tooOld);
        } catch (LinkageError failure) {
            throw new IllegalStateException(
                    "zstd-jni's native library did not load: on Android use its aar, or exclude"
                            + " com.github.luben:zstd-jni to do without zstd",
                    failure);
        }
    }

    static ZstdDecompressCtx newContext() {
        return new ZstdDecompressCtx().setLongMax(LARGEST_WINDOW_LOG);
    }

    static OutputStream compressing(OutputStream coded) throws IOException {
        return new ZstdOutputStreamNoFinalizer(coded, LEVEL).setChecksum(true);
    }
}
