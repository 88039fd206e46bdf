package dev.kyjvm.http;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a response in a format of your own, such as CSV or Protocol Buffers.
 *
 * <pre>{@code
 * BodyReader<List<String>> words = response -> List.of(response.text().split(" "));
 * List<String> all = api.get("words").blocking().read(words);
 * }</pre>
 */
@FunctionalInterface
public interface BodyReader<T extends @Nullable Object> {
    /**
     * Turns the response, whose body is in memory, into a value.
     *
     * @throws IOException if the body is malformed. The call then fails with a {@code DecodeException} that has this
     *     cause.
     */
    T read(Response response) throws IOException;

    /** The Accept header to send unless the call sets one. The default accepts any type. */
    default String accept() {
        return "*/*";
    }
}
