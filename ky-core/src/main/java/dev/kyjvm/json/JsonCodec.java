package dev.kyjvm.json;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes and reads JSON as UTF-8. A type that it cannot handle at all is an {@link IllegalArgumentException}. */
public interface JsonCodec {
    /** Where the declared type is {@code Object}, the value's own class counts. */
    byte[] write(@Nullable Object value, TypeRef<?> type, Request request) throws IOException;

    /** The JSON is never empty and at most 500 deep. Throw {@link JsonPathException} to say where it does not fit. */
    @Nullable
    Object read(byte[] json, TypeRef<?> type, Response response) throws IOException;
}
