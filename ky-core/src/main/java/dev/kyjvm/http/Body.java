package dev.kyjvm.http;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import org.jspecify.annotations.Nullable;

/** What a request carries. Immutable; it is opened anew for each transmission. */
public abstract class Body {
    private final @Nullable String contentType;

    Body(@Nullable String contentType) {
        this.contentType = contentType;
    }

    /** UTF-8 text, typed {@code text/plain}. */
    public static Body of(String text) {
        return new Bytes(text.getBytes(UTF_8), "text/plain;charset=UTF-8");
    }

    /** A copy of the bytes, with no type. */
    public static Body of(byte[] bytes) {
        return new Bytes(bytes.clone(), null);
    }

    public static Body of(byte[] bytes, String contentType) {
        return new Bytes(bytes.clone(), HttpSyntax.headerValue("Content-Type", contentType));
    }

    /** The value in a format of your own, written at once. */
    public static <T> Body of(T value, BodyWriter<? super T> writer) {
        try {
            return of(writer.write(value), writer.contentType());
        } catch (IOException e) {
            throw new IllegalArgumentException("The body's writer failed", e);
        }
    }

    /** A file, read while it is sent, and typed by its extension. */
    public static Body of(Path file) {
        return new StreamBody(
                () -> new StreamSource(() -> Files.newInputStream(file)),
                () -> sizeOf(file),
                false,
                FileTypes.of(String.valueOf(file.getFileName())));
    }

    /** A one-shot body: it is never sent twice. The stream is closed when its transmission ends. */
    public static Body ofStream(InputStream stream) {
        return ofSource(new StreamSource(stream));
    }

    /** A stream that has more or fewer bytes than the length fails the call. */
    public static Body ofStream(InputStream stream, long length) {
        return ofSource(new StreamSource(stream), length);
    }

    /** A body that can be sent again: each transmission opens a stream, and closes it. */
    public static Body ofStreams(StreamSupplier streams) {
        return new StreamBody(() -> new StreamSource(streams), OptionalLong::empty, false, null);
    }

    public static Body ofStreams(StreamSupplier streams, long length) {
        return new StreamBody(() -> new StreamSource(streams), known(length), false, null);
    }

    /** A one-shot body from a source that does not block. */
    public static Body ofSource(ByteSource source) {
        return new StreamBody(() -> source, OptionalLong::empty, true, null);
    }

    public static Body ofSource(ByteSource source, long length) {
        return new StreamBody(() -> source, known(length), true, null);
    }

    /** A streamed {@code multipart/form-data} body, with a length where each part has one. */
    public static Body multipart(FormData form) {
        return new Multipart(form, "ky" + UUID.randomUUID().toString().replace("-", ""));
    }

    /** A URL-encoded form, in the order given. */
    public static Body form(List<Map.Entry<String, String>> fields) {
        return new Bytes(
                FormEncoding.serialize(fields).getBytes(UTF_8), "application/x-www-form-urlencoded;charset=UTF-8");
    }

    public static Body form(Map<String, String> fields) {
        return form(new ArrayList<>(fields.entrySet()));
    }

    /** A value that the call's codec writes after the {@code beforeRequest} or {@code beforeRetry} hooks have run. */
    public static Body json(@Nullable Object value) {
        return new Json(value, TypeRef.of(Object.class));
    }

    /** Like {@link #json(Object)}, written as the declared type. */
    public static Body json(@Nullable Object value, TypeRef<?> type) {
        return new Json(value, type);
    }

    /** The type that is sent unless the request names another. */
    public final @Nullable String contentType() {
        return contentType;
    }

    /** The number of bytes, where it is known before sending. For a file this asks the file system. */
    public abstract OptionalLong length();

    /** False for a file or stream, and for a form that holds one. */
    public boolean inMemory() {
        return true;
    }

    /** Whether this is a one-shot body that has been opened, and so cannot be sent again. */
    public boolean spent() {
        return false;
    }

    /** Starts one transmission. */
    public abstract ByteSource open();

    /** A copy of content that is {@link #inMemory()}, for a hop interceptor that signs it. */
    public abstract byte[] bytes();

    @Override
    public final String toString() {
        return "Body(" + (contentType == null ? "untyped" : contentType) + ")";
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
        InputStream open() throws IOException;
    }

    /** A form, which a hook can read and send again with changes: boundary and length follow. */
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

        public FormData form() {
            return form;
        }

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

        public @Nullable Object value() {
            return value;
        }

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
