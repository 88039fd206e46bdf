package dev.kyjvm.compression;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import dev.kyjvm.spi.ContentCoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Decodes one zstd body, which is one frame or several. */
final class ZstdDecoder implements ContentCoding.Decoder {
    private static final int FRAME_MAGIC = 0xFD2FB528;

    /** Its lowest four bits may have any value. */
    private static final int SKIPPABLE_FRAME_MAGIC = 0x184D2A50;

    private final ZstdDecompressCtx context = Zstandard.newContext();
    private boolean isInFrame;
    private boolean hasWholeFrame;
    private boolean mayHoldOutput;

    @Override
    public boolean decode(ByteBuffer input, ByteBuffer output, boolean endOfInput) throws IOException {
        if (!isInFrame) {
            if (input.remaining() < Integer.BYTES) {
                return hasWholeFrame && !input.hasRemaining();
            }
            checkMagic(input.duplicate().order(ByteOrder.LITTLE_ENDIAN).getInt());
        } else if (!input.hasRemaining() && !mayHoldOutput) {
            // The library takes a run of calls that move nothing for an error.
            return false;
        }
        try {
            isInFrame = !context.decompressByteBufferStream(output, input);
        } catch (ZstdException failure) {
            boolean isTooLarge = Math.abs(failure.getErrorCode()) == Zstd.errFrameParameterWindowTooLarge();
            throw new IOException(isTooLarge ? "it asks for a window over 8 MiB" : failure.getMessage(), failure);
        }
        mayHoldOutput = !output.hasRemaining();
        hasWholeFrame |= !isInFrame;
        return !isInFrame;
    }

    @Override
    public void close() {
        context.close();
    }

    /** The library also reads the formats from before zstd 0.8, and does not hold those to the limit on the window. */
    private void checkMagic(int magic) throws IOException {
        if (magic != FRAME_MAGIC && (magic & ~0xF) != SKIPPABLE_FRAME_MAGIC) {
            throw new IOException(hasWholeFrame ? "other data follows its end" : "it does not start with a frame");
        }
    }
}
