package dev.kyjvm.json;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads JSON in UTF-8. Implement it to use another JSON library, and set it with the {@code codec} option.
 * One codec serves many calls at once, so it must be thread-safe.
 *
 * <p>If the codec cannot handle a type at all, it throws an {@link IllegalArgumentException}. From a read, that must be
 * an {@link UnsupportedTypeException}.
 */
public interface JsonCodec {
    /**
     * Writes the value as the declared type. If that type is {@code Object}, it writes the value by its own class. The
     * request is the one that the JSON is for.
     */
    byte[] write(@Nullable Object value, TypeRef<?> type, Request request) throws IOException;

    /**
     * Binds JSON from this response to the type. The JSON is never empty, and is nested at most 500 deep.
     *
     * @throws JsonMismatchException if the JSON is well-formed but does not fit the type
     * @throws IOException if the JSON is malformed. The message must not quote the JSON, which may hold a secret.
     */
    @Nullable
    Object read(byte[] json, TypeRef<?> type, Response response) throws IOException;

    /**
     * Like {@link #read}, but an unknown property is a mismatch. It is used when the {@code strict} option is on. The
     * default throws an {@link UnsupportedTypeException}.
     */
    default @Nullable Object readStrictly(byte[] json, TypeRef<?> type, Response response) throws IOException {
        throw new UnsupportedTypeException("This codec cannot be strict: override readStrictly, or set strict(false)");
    }

    /**
     * Like {@link #read}, but it takes all that it can bind, for {@code TypeCheck.OFF} and {@code REPORT}. Only a codec
     * with a check of its own, or one that wraps another codec, needs to override this.
     */
    default @Nullable Object readUnchecked(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return read(json, type, response);
    }

    /**
     * Checks the type before a call is sent. The default accepts every type.
     *
     * @throws IllegalArgumentException if no reply could be read as this type
     */
    default void checkReadable(TypeRef<?> type) {}
}
