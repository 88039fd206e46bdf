package dev.kyjvm.internal.format.coding;

import dev.kyjvm.internal.linkage.Providers;
import dev.kyjvm.spi.ContentCoding;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Undoes one coding of one body. It owns the decoder's buffers and holds the decoder to its contract, so that whatever
 * goes wrong is an IOException that names the coding. Nothing is allocated for an empty body.
 */
final class DecodingStep {
    private static final int WINDOW_SIZE = 8 * 1024;
    private static final int OUTPUT_SIZE = 16 * 1024;
    private static final byte[] NO_BYTES = {};

    private final String name;
    private final ContentCoding coding;
    private ContentCoding.@Nullable Decoder decoder;

    /** What was fed and has not moved to the window yet. */
    private @Nullable ByteBuffer fed;

    /** The decoder's input. It is a copy, since decoders are promised an array and a fed buffer may have none. */
    private ByteBuffer window = ByteBuffer.wrap(NO_BYTES);

    private byte[] output = NO_BYTES;
    private boolean inputEnded;
    private boolean finished;
    private long bytesIn;
    private long bytesOut;

    DecodingStep(String name, ContentCoding coding) {
        this.name = name;
        this.coding = coding;
    }

    /** Call this only after {@link #next} has given null. */
    void feed(ByteBuffer input) {
        if (bytesIn == 0) {
            window = ByteBuffer.wrap(new byte[WINDOW_SIZE], 0, 0);
            output = new byte[OUTPUT_SIZE];
        }
        fed = input;
        bytesIn += input.remaining();
    }

    /** Call this only after {@link #next} has given null. */
    void endInput() {
        inputEnded = true;
    }

    boolean hasInputEnded() {
        return inputEnded;
    }

    /** Returns decoded bytes, valid until the next call; or null if more input is needed, or the body has ended. */
    @Nullable
    ByteBuffer next() throws IOException {
        if (bytesIn == 0 || finished) {
            return null;
        }
        while (true) {
            fillWindow();
            int offered = window.remaining();
            ByteBuffer decoded = ByteBuffer.wrap(output);
            boolean isComplete = decodeChecked(decoded);
            if (decoded.position() > 0) {
                bytesOut += decoded.position();
                return ByteBuffer.wrap(output, 0, decoded.position());
            }
            if (window.remaining() == offered) {
                checkStandstill(isComplete);
                finished = inputEnded;
                return null;
            }
        }
    }

    long bytesIn() {
        return bytesIn;
    }

    long bytesOut() {
        return bytesOut;
    }

    /** How much of what was fed the decoder has yet to take. */
    int backlog() {
        return (fed == null ? 0 : fed.remaining()) + window.remaining();
    }

    void close() {
        ContentCoding.Decoder open = decoder;
        decoder = null;
        finished = true;
        try {
            if (open != null) {
                open.close();
            }
        } catch (VirtualMachineError fatal) {
            throw fatal;
        } catch (Throwable failure) {
            // The body is whole, or the call has a failure of its own to report.
            LoggerFactory.getLogger("dev.kyjvm").warn("The {} decoder failed to close", name, failure);
        }
    }

    private void fillWindow() {
        ByteBuffer source = fed;
        if (source == null) {
            return;
        }
        byte[] bytes = window.array();
        int left = window.remaining();
        int added = Math.min(source.remaining(), WINDOW_SIZE - left);
        System.arraycopy(bytes, window.position(), bytes, 0, left);
        source.get(bytes, left, added);
        window = ByteBuffer.wrap(bytes, 0, left + added);
        if (!source.hasRemaining()) {
            fed = null;
        }
    }

    private boolean decodeChecked(ByteBuffer decoded) throws IOException {
        int position = window.position();
        int limit = window.limit();
        boolean isComplete = decode(decoded);
        if (window.position() < position || window.limit() != limit || decoded.limit() != OUTPUT_SIZE) {
            throw decoderFault("rewound its input, or changed the limit of a buffer", null);
        }
        return isComplete;
    }

    private boolean decode(ByteBuffer decoded) throws IOException {
        try {
            if (decoder == null) {
                decoder = Objects.requireNonNull(coding.newDecoder(), "newDecoder() returned null");
            }
            return decoder.decode(window, decoded, inputEnded);
        } catch (OutOfMemoryError fatal) {
            throw fatal;
        } catch (IOException failure) {
            if (decoder == null) {
                throw decoderFault("could not start: " + failure, failure);
            }
            String reason = failure.getMessage() == null ? failure.toString() : failure.getMessage();
            throw causedBy(failure, failure instanceof EOFException ? cutShort() : corrupt(reason));
        } catch (Throwable failure) {
            // Some libraries report a corrupt body this way. The message is left to the cause, as it may quote the
            // body.
            throw decoderFault("failed with " + failure.getClass().getName(), failure);
        }
    }

    /** The decoder neither took nor gave a byte. That is fine only if it can get more input, or the body is whole. */
    private void checkStandstill(boolean isComplete) throws IOException {
        boolean canGetMore = !inputEnded && window.remaining() < WINDOW_SIZE;
        if (canGetMore) {
            return;
        }
        if (isComplete) {
            if (window.hasRemaining()) {
                throw corrupt("other data follows its end");
            }
        } else if (inputEnded) {
            throw cutShort();
        } else {
            throw decoderFault("takes none of the " + WINDOW_SIZE + " bytes that it is offered", null);
        }
    }

    private IOException cutShort() {
        return new EOFException("the " + name + " body is cut short");
    }

    private IOException corrupt(String reason) {
        return new ZipException("the " + name + " body is corrupt: " + reason);
    }

    private IOException decoderFault(String what, @Nullable Throwable cause) {
        return new IOException("the " + name + " decoder of " + Providers.nameOf(coding) + " " + what, cause);
    }

    private static IOException causedBy(IOException cause, IOException failure) {
        failure.initCause(cause);
        return failure;
    }
}
