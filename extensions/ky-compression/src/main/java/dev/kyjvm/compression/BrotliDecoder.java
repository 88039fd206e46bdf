package dev.kyjvm.compression;

import com.aayushatharva.brotli4j.decoder.DecoderJNI;
import com.aayushatharva.brotli4j.decoder.DecoderJNI.Status;
import dev.kyjvm.spi.ContentCoding;
import java.io.IOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;

/** Decodes one Brotli body. The native decoder refuses the large windows that RFC 7932 does not have. */
final class BrotliDecoder implements ContentCoding.Decoder {
    private static final int INPUT_SIZE = 8 * 1024;

    private final DecoderJNI.Wrapper decoder = new DecoderJNI.Wrapper(INPUT_SIZE);

    /** A view of the decoder's own memory, which its next step overwrites. */
    private ByteBuffer decoded = ByteBuffer.allocate(0);

    /** After giving output, the decoder asks for input even if it could give more without any. */
    private boolean mayGoOnWithoutInput;

    BrotliDecoder() throws IOException {}

    @Override
    public boolean decode(ByteBuffer input, ByteBuffer output, boolean endOfInput) throws IOException {
        while (!decoded.hasRemaining()) {
            Status status = decoder.getStatus();
            if (status == Status.ERROR) {
                throw new IOException("it is not valid, asks for a window over 16 MiB, or other data follows its end");
            } else if (status == Status.NEEDS_MORE_OUTPUT || decoder.hasOutput()) {
                decoded = decoder.pull();
                mayGoOnWithoutInput = true;
            } else if (status == Status.DONE) {
                return true;
            } else if (status == Status.OK || mayGoOnWithoutInput) {
                mayGoOnWithoutInput = false;
                decoder.push(0);
            } else if (input.hasRemaining()) {
                push(input);
            } else {
                return false;
            }
        }
        move(decoded, output);
        return false;
    }

    @Override
    public void close() {
        decoded = ByteBuffer.allocate(0);
        decoder.destroy();
    }

    private void push(ByteBuffer input) {
        ByteBuffer nativeInput = decoder.getInputBuffer();
        // Android lacks the override that ByteBuffer gained in Java 9.
        ((Buffer) nativeInput).clear();
        decoder.push(move(input, nativeInput));
    }

    /** Moves as many bytes as fit, and returns their number. */
    private static int move(ByteBuffer from, ByteBuffer to) {
        int count = Math.min(from.remaining(), to.remaining());
        ByteBuffer part = from.slice();
        ((Buffer) part).limit(count);
        to.put(part);
        ((Buffer) from).position(from.position() + count);
        return count;
    }
}
