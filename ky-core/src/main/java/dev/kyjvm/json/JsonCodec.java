package dev.kyjvm.json;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads JSON as UTF-8. A type that it cannot handle at all is an {@link IllegalArgumentException}, which from
 * a read must be an {@link UnsupportedTypeException}.
 */
public interface JsonCodec {
    /** Where the declared type is {@code Object}, the value's own class counts. */
    byte[] write(@Nullable Object value, TypeRef<?> type, Request request) throws IOException;

    /**
     * The JSON is never empty and at most 500 deep. Throw {@link JsonMismatchException} where it does not fit the type,
     * and any other IOException, which must not quote it, where it is malformed.
     */
    @Nullable
    Object read(byte[] json, TypeRef<?> type, Response response) throws IOException;

    /** Like {@link #read}, but an unknown property does not fit. */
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

    /** Asked before a call is sent. Throw an IllegalArgumentException where no reply could be read as this type. */
    default void checkReadable(TypeRef<?> type) {}
}
