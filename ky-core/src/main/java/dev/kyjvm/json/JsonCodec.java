package dev.kyjvm.json;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes and reads JSON as UTF-8. A type that it cannot handle at all is an {@link IllegalArgumentException}. */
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
        throw new IllegalArgumentException("This codec cannot be strict: override readStrictly, or set strict(false)");
    }

    /** Asked before a call is sent. Throw an IllegalArgumentException where no reply could be read as this type. */
    default void checkReadable(TypeRef<?> type) {}
}
