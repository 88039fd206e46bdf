package dev.kyjvm.http;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads a buffered response in a format of your own. */
@FunctionalInterface
public interface BodyReader<T extends @Nullable Object> {
    /** An IOException becomes the cause of a {@code DecodeException}. */
    T read(Response response) throws IOException;

    /** The Accept header, unless the call sets one. */
    default String accept() {
        return "*/*";
    }
}
