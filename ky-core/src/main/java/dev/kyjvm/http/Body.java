package dev.kyjvm.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.access.BodyInternals;
import dev.kyjvm.internal.format.bytes.ByteCollector;
import dev.kyjvm.internal.format.url.FormEncoding;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The content of a request. A body is opened anew for each transmission, so a retry or a redirect can send it again. A
 * body of unknown length is sent in chunks.
 *
 * <pre>{@code
 * api.put("notes/7", o -> o.body(Body.of("Buy milk"))).send();
 * api.put("films/7", o -> o.body(Body.of(path))).send();
 * }</pre>
 *
 * <p>A body from {@link #ofStream(InputStream)} or {@link #ofSource(ByteSource)} is one-shot, and so is a form that
 * holds one. It is never sent twice: once it has been opened, a retry needs a new body from a {@code beforeRetry} hook.
 * Every other body is immutable, and calls can share it.
 */
public abstract class Body {
    static {
        Backdoor.install(Body.class, body -> (BodyInternals) body::filtered);
    }

    private final @Nullable String contentType;

    Body(@Nullable String contentType) {
        this.contentType = contentType;
    }

    /** The text in UTF-8, with the type {@code text/plain;charset=UTF-8}. */
    public static Body of(String text) {
        return new Bytes(text.getBytes(UTF_8), "text/plain;charset=UTF-8");
    }

    /** A copy of the bytes. No Content-Type is sent unless the request sets one. */
    public static Body of(byte[] bytes) {
        return new Bytes(bytes.clone(), null);
    }

    /**
     * A copy of the bytes, with this Content-Type.
     *
     * @throws IllegalArgumentException if the type is not a valid header value
     */
    public static Body of(byte[] bytes, String contentType) {
        return new Bytes(bytes.clone(), HttpSyntax.headerValue("Content-Type", contentType));
    }

    /**
     * The value in a format of your own. The writer runs once, before this method returns.
     *
     * @throws IllegalArgumentException if the writer throws an {@code IOException}
     */
    public static <T> Body of(T value, BodyWriter<? super T> writer) {
        try {
            return of(writer.write(value), writer.contentType());
        } catch (IOException e) {
            throw new IllegalArgumentException("The body's writer failed", e);
        }
    }

    /**
     * A file, which is read while it is sent. Its extension gives the type, or else the type is
     * {@code application/octet-stream}. A file that cannot be read fails the call with an
     * {@code IllegalArgumentException} before anything is sent.
     */
    public static Body of(Path file) {
        return new StreamBody(
                () -> new StreamSource(() -> Files.newInputStream(file)),
                () -> sizeOf(file),
                false,
                FileTypes.of(String.valueOf(file.getFileName())));
    }

    /**
     * A one-shot body of unknown length. The stream is read on a worker thread, and closed when its transmission ends.
     * If the call fails before a transmission starts, closing the stream is up to you.
     */
    public static Body ofStream(InputStream stream) {
        return ofSource(new StreamSource(stream));
    }

    /**
     * Like {@link #ofStream(InputStream)}, with a Content-Length. A stream that has more or fewer bytes fails the call.
     */
    public static Body ofStream(InputStream stream, long length) {
        return ofSource(new StreamSource(stream), length);
    }

    /** A streamed body that can be sent again. Each transmission opens a new stream, and closes it at its end. */
    public static Body ofStreams(StreamSupplier streams) {
        return new StreamBody(() -> new StreamSource(streams), OptionalLong::empty, false, null);
    }

    /**
     * Like {@link #ofStreams(StreamSupplier)}, with a Content-Length. A stream that has more or fewer bytes fails the
     * call.
     */
    public static Body ofStreams(StreamSupplier streams, long length) {
        return new StreamBody(() -> new StreamSource(streams), known(length), false, null);
    }

    /** A one-shot body of unknown length, from a source that does not block. */
    public static Body ofSource(ByteSource source) {
        return new StreamBody(() -> source, OptionalLong::empty, true, null);
    }

    /**
     * Like {@link #ofSource(ByteSource)}, with a Content-Length. A source that has more or fewer bytes fails the call.
     */
    public static Body ofSource(ByteSource source, long length) {
        return new StreamBody(() -> source, known(length), true, null);
    }

    /**
     * A streamed {@code multipart/form-data} body with a random boundary. It has a Content-Length if every part has a
     * length.
     */
    public static Body multipart(FormData form) {
        return new Multipart(form, "ky" + UUID.randomUUID().toString().replace("-", ""));
    }

    /**
     * An {@code application/x-www-form-urlencoded} body in UTF-8. The fields keep their order, and a name may repeat.
     */
    public static Body form(List<Map.Entry<String, String>> fields) {
        return new Bytes(
                FormEncoding.serialize(fields).getBytes(UTF_8), "application/x-www-form-urlencoded;charset=UTF-8");
    }

    /** Like {@link #form(List)}, in the map's order of iteration. */
    public static Body form(Map<String, String> fields) {
        return form(new ArrayList<>(fields.entrySet()));
    }

    /**
     * A JSON body, in which a null value is JSON's {@code null}. The call's codec writes the value only after the
     * {@code beforeRequest} or {@code beforeRetry} hooks have run, so those can still read and replace it.
     */
    public static Body json(@Nullable Object value) {
        return new Json(value, TypeRef.of(Object.class));
    }

    /** Like {@link #json(Object)}, written as the declared type. */
    public static Body json(@Nullable Object value, TypeRef<?> type) {
        return new Json(value, type);
    }

    /** The Content-Type that is sent unless the request sets another, or null if the body has none. */
    public final @Nullable String contentType() {
        return contentType;
    }

    /**
     * The number of bytes, or empty if that is not known before sending. For a file, this asks the file system.
     *
     * @throws IllegalArgumentException if the body is or holds a file that cannot be read
     */
    public abstract OptionalLong length();

    /** Whether the whole content is in memory. It is false for a file or a stream, and for a form that holds one. */
    public boolean inMemory() {
        return true;
    }

    /** Whether this is a one-shot body that has been opened, and so cannot be sent again. */
    public boolean spent() {
        return false;
    }

    /**
     * Starts one transmission of the content. The caller closes the source.
     *
     * @throws IllegalStateException if this is a one-shot stream that has been opened before, or a {@link Json} body
     */
    public abstract ByteSource open();

    /**
     * A copy of the content, for example for a hop interceptor that signs the request.
     *
     * @throws IllegalStateException if the body is not {@link #inMemory}, or is or holds a {@link Json} body
     */
    public abstract byte[] bytes();

    @Override
    public final String toString() {
        return "Body(" + (contentType == null ? "untyped" : contentType) + ")";
    }

    private Body filtered(UnaryOperator<ByteSource> filter) {
        return new FilteredBody(this, filter);
    }

    private static Supplier<OptionalLong> known(long length) {
        Checks.notNegative("A body's length", length);
        return () -> OptionalLong.of(length);
    }

    private static OptionalLong sizeOf(Path file) {
        if (Files.isDirectory(file) || !Files.isReadable(file)) {
            throw new IllegalArgumentException("The body is no file that can be read: " + file);
        }
        try {
            // A pipe has no size, and the files of a virtual file system claim to be empty.
            long size = Files.isRegularFile(file) ? Files.size(file) : -1;
            return size < 0 || (size == 0 && hasContent(file)) ? OptionalLong.empty() : OptionalLong.of(size);
        } catch (IOException e) {
            throw new IllegalArgumentException("The body's file cannot be read: " + e, e);
        }
    }

    private static boolean hasContent(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.read() >= 0;
        }
    }

    /** Opens a body's content from its start. It runs on a worker thread, and may block. */
    @FunctionalInterface
    public interface StreamSupplier {
        /**
         * Opens a new stream at the first byte. The library closes it. An exception fails the call, without a retry.
         */
        InputStream open() throws IOException;
    }

    /**
     * A {@code multipart/form-data} body. To change it in a hook, edit its {@link #form()} and pass the result to
     * {@link Body#multipart}. The request then gets the new body's boundary and length.
     */
    public static final class Multipart extends Body {
        private final FormData form;
        private final String boundary;
        private final List<Body> pieces;

        private Multipart(FormData form, String boundary) {
            super("multipart/form-data; boundary=" + boundary);
            this.form = form;
            this.boundary = boundary;
            this.pieces = MultipartWriter.pieces(form, boundary);
        }

        /** The parts that this body sends. */
        public FormData form() {
            return form;
        }

        /** The random text that separates the parts, as the Content-Type names it. */
        public String boundary() {
            return boundary;
        }

        @Override
        public OptionalLong length() {
            long total = 0;
            boolean known = true;
            // Every part is asked, so that a missing file is refused before anything is sent.
            for (Body piece : pieces) {
                OptionalLong length = piece.length();
                known &= length.isPresent();
                total += length.orElse(0);
            }
            return known ? OptionalLong.of(total) : OptionalLong.empty();
        }

        @Override
        public boolean inMemory() {
            return pieces.stream().allMatch(Body::inMemory);
        }

        @Override
        public boolean spent() {
            return pieces.stream().anyMatch(Body::spent);
        }

        @Override
        public ByteSource open() {
            return new JoinedSource(pieces);
        }

        @Override
        public byte[] bytes() {
            ByteCollector all = new ByteCollector(Integer.MAX_VALUE);
            pieces.forEach(piece -> all.add(ByteBuffer.wrap(piece.bytes())));
            return all.take();
        }
    }

    /** A JSON value that is not written yet, so a hook can read it and put another in its place. */
    public static final class Json extends Body {
        private final @Nullable Object value;
        private final TypeRef<?> type;

        private Json(@Nullable Object value, TypeRef<?> type) {
            super("application/json");
            this.value = value;
            this.type = type;
        }

        /** The object that will be written, not a copy of it. Null stands for JSON's {@code null}. */
        public @Nullable Object value() {
            return value;
        }

        /** The type that the value is written as. It is {@code Object} if none was declared. */
        public TypeRef<?> type() {
            return type;
        }

        @Override
        public OptionalLong length() {
            return OptionalLong.empty();
        }

        @Override
        public ByteSource open() {
            throw notWritten();
        }

        @Override
        public byte[] bytes() {
            throw notWritten();
        }

        private static IllegalStateException notWritten() {
            return new IllegalStateException(
                    "This JSON body is still a value: read value() here, or read its bytes in a hop interceptor");
        }
    }

    private static final class Bytes extends Body {
        private final byte[] content;

        Bytes(byte[] content, @Nullable String contentType) {
            super(contentType);
            this.content = content;
        }

        @Override
        public OptionalLong length() {
            return OptionalLong.of(content.length);
        }

        @Override
        public ByteSource open() {
            return new ArraySource(content);
        }

        @Override
        public byte[] bytes() {
            return content.clone();
        }
    }

    private static final class ArraySource implements ByteSource {
        private static final int CHUNK_SIZE = 64 * 1024;

        private final byte[] content;
        private int position;

        ArraySource(byte[] content) {
            this.content = content;
        }

        @Override
        public CompletableFuture<@Nullable ByteBuffer> read() {
            int size = Math.min(CHUNK_SIZE, content.length - position);
            CompletableFuture<@Nullable ByteBuffer> chunk = new CompletableFuture<>();
            chunk.complete(
                    size == 0 ? null : ByteBuffer.wrap(content, position, size).asReadOnlyBuffer());
            position += size;
            return chunk;
        }

        @Override
        public void close() {}
    }
}
