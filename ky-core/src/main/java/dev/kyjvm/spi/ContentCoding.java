package dev.kyjvm.spi;

import dev.kyjvm.internal.format.coding.StreamDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A compression format for bodies, such as Brotli. Every client offers it in Accept-Encoding, after gzip and deflate,
 * and decodes the responses that name it in Content-Encoding. With an {@link #encoder} it can compress requests too.
 *
 * <pre>{@code
 * public final class Zlib implements ContentCoding {
 *     public String name() {
 *         return "zlib";
 *     }
 *
 *     public Decoder newDecoder() {
 *         return Decoder.fromStream(java.util.zip.InflaterInputStream::new);
 *     }
 * }
 * }</pre>
 *
 * <p>Name the class in {@code META-INF/services/dev.kyjvm.spi.ContentCoding}, and in a {@code provides} clause if you
 * have a module. {@link java.util.ServiceLoader} finds it once, through the class loader of this interface. That one
 * instance serves all threads.
 *
 * <p>A coding that cannot work, for example without its native library, should throw from its constructor or from
 * {@link #available}. The failure is logged as a warning, and the coding is not offered.
 */
public interface ContentCoding {
    /**
     * Returns the coding's name in HTTP headers, such as {@code "zstd"}. Case is ignored.
     *
     * <p>gzip and deflate cannot be replaced. Of two providers with one name, the one whose class name sorts first is
     * used. A provider that is left out is logged as a warning.
     */
    String name();

    /**
     * Returns a decoder for one body. It is called when the body's first byte has arrived, so never for an empty body.
     *
     * @throws IOException if no decoder can be made, which fails the call
     */
    Decoder newDecoder() throws IOException;

    /**
     * Returns whether the coding is to be used in this program, which by default it is. It is asked once. False leaves
     * the coding out without a warning, for example where the user has excluded its library.
     */
    default boolean available() {
        return true;
    }

    /**
     * Returns what compresses request bodies for the {@code compressRequest} option. The default is null, for a coding
     * that only decodes.
     */
    default @Nullable Encoder encoder() {
        return null;
    }

    /** Wraps a stream in one that compresses. {@code ZstdOutputStream::new} is an example. It must be thread-safe. */
    @FunctionalInterface
    interface Encoder {
        /**
         * Returns the stream that takes one body, and writes its coded bytes to {@code coded}, which never blocks.
         *
         * <p>{@code flush} must write enough for a server to decode all bytes so far. {@code close} must end the body
         * and free what the stream holds. It is called once, also after a failure or when the body is abandoned.
         *
         * @throws IOException if no stream can be made, which fails the call
         */
        OutputStream open(OutputStream coded) throws IOException;
    }

    /**
     * Decodes one body, piece by piece. Its methods may be called from different threads, but never at the same time.
     *
     * <p>The library applies {@code maxResponseSize} to the output, and limits how codings are nested. The decoder must
     * bound its own memory: it should refuse a body that asks for too large a window.
     *
     * <p>This decoder reads a format in which a zero byte ends the body:
     *
     * <pre>{@code
     * class UntilZero implements ContentCoding.Decoder {
     *     private boolean ended;
     *
     *     public boolean decode(ByteBuffer input, ByteBuffer output, boolean endOfInput) {
     *         while (!ended && input.hasRemaining() && output.hasRemaining()) {
     *             byte next = input.get();
     *             ended = next == 0;
     *             if (!ended) {
     *                 output.put(next);
     *             }
     *         }
     *         return ended;
     *     }
     * }
     * }</pre>
     */
    interface Decoder extends AutoCloseable {
        /**
         * Takes coded bytes from the input, and puts decoded bytes into the output. It may compute, but must not wait
         * for I/O.
         *
         * <p>The method is called again as long as it takes or puts at least one byte. Doing neither asks for more
         * input. Bytes left in the input are offered again, followed by those that have arrived since. A decoder that
         * needs to see more than 8,192 bytes at once must collect them itself.
         *
         * <p>Both buffers have an accessible {@linkplain ByteBuffer#array() array}, and belong to the decoder only
         * during this call. Move their positions forward, and leave their limits alone.
         *
         * @param input the coded bytes; empty if the decoder has taken all that have arrived
         * @param output where decoded bytes go; it has room for at least one
         * @param endOfInput true if no bytes will follow those in the input, so that nothing may be held back any more
         * @return whether the bytes taken so far are a complete body. If the last call returns false, the body was cut
         *     short. If it leaves input, other data follows the body. Both fail the call.
         * @throws IOException if the body is corrupt. The call fails with a {@link dev.kyjvm.NetworkException} that
         *     names the coding, as it does for an unchecked exception.
         */
        boolean decode(ByteBuffer input, ByteBuffer output, boolean endOfInput) throws IOException;

        /** Frees what the decoder holds. It is called once, also after a failure or when the body is abandoned. */
        @Override
        default void close() {}

        /**
         * Returns a decoder for a library that offers only an {@link InputStream}, as in {@code
         * Decoder.fromStream(ZstdInputStream::new)}. The stream must throw if its input ends too early.
         *
         * <p>A stream can wait for input only by blocking, so each body holds one of the library's worker threads until
         * it ends. Implement {@link #decode} where the library can be handed its input.
         */
        static Decoder fromStream(StreamOpener opener) {
            return new StreamDecoder(Objects.requireNonNull(opener, "opener"));
        }
    }

    /** Wraps a stream of coded bytes in one that decodes them. {@code BrotliInputStream::new} is an example. */
    @FunctionalInterface
    interface StreamOpener {
        /**
         * Returns the stream of decoded bytes, which the library reads and closes. This method may already read from
         * {@code coded}.
         *
         * @throws IOException if the body's start is corrupt
         */
        InputStream open(InputStream coded) throws IOException;
    }
}
