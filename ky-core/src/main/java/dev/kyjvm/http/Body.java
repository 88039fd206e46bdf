package dev.kyjvm.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.url.FormEncoding;
import dev.kyjvm.json.TypeRef;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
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

    /** The number of bytes, where it is known before sending. */
    public abstract OptionalLong length();

    /** Starts one transmission. */
    public abstract ByteSource open();

    /** A copy of the content, for a hop interceptor that signs it. */
    public abstract byte[] bytes();

    @Override
    public final String toString() {
        return "Body(" + (contentType == null ? "untyped" : contentType) + ")";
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
