package dev.kyjvm.http;

import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes values of many types in a format other than JSON, such as XML or Protocol Buffers. Give it to a
 * client under its media type, with the option {@code format}. One format serves many calls at once, so it must be
 * thread-safe. For one type in one call, a {@link BodyReader} or a {@link BodyWriter} is enough.
 *
 * <pre>{@code
 * BodyFormat words = new BodyFormat() {
 *     public Object read(Response response, TypeRef<?> type) { return response.text().split(" "); }
 *     public byte[] write(Object value, TypeRef<?> type) { return Body.of(String.join(" ", (String[]) value)).bytes(); }
 *     public boolean supports(TypeRef<?> type) { return type.type() == String[].class; }
 * };
 * String[] all = api.extend(o -> o.format("text/x-words", words)).get("words").blocking().read(String[].class);
 * }</pre>
 */
public interface BodyFormat {
    /**
     * Turns the response, whose body is in memory, into a value of this type. Null is an error unless the type allows it.
     *
     * @throws IOException if the body is malformed. The call then fails with a {@code DecodeException} that has this
     *     cause.
     */
    @Nullable
    Object read(Response response, TypeRef<?> type) throws IOException;

    /** Encodes a value of this type. It runs once, when the body is set, and a retry sends the same bytes. */
    byte[] write(Object value, TypeRef<?> type) throws IOException;

    /** Whether it can read and write this type. Other types are left to JSON. The default supports every type. */
    default boolean supports(TypeRef<?> type) {
        return true;
    }
}
