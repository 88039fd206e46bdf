package dev.kyjvm.internal.jackson;

import dev.kyjvm.internal.bridge.TypeReader;
import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** An ObjectMapper of either Jackson. Its failures are those of {@link JacksonErrors}. */
public interface Mapper {
    /** Where the type is {@code Object}, or has it as an argument, the class of the value there counts. */
    byte[] write(@Nullable Object value, Type type) throws IOException;

    TypeReader.Binder binder(Type type);

    Place place(Type type);

    /** Whether it is set to take more than its deserializers show, such as comments or one value for a list. */
    boolean isLenient();

    /** False if the mapper is set to refuse an object that repeats a key. */
    boolean takesRepeatedKeys();
}
