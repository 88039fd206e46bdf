package dev.kyjvm.internal.jackson;

import dev.kyjvm.internal.bridge.ShapeCheck;
import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** An ObjectMapper of either Jackson. Its failures are those of {@link JacksonErrors}. */
public interface Mapper {
    /** Where the type is {@code Object}, the value's own class counts. */
    byte[] write(@Nullable Object value, Type type) throws IOException;

    Binder binder(Type type);

    Place place(Type type);

    /** Whether it is set to take more than its deserializers show, such as comments or one value for a list. */
    boolean isLenient();

    /** Reads one type. */
    interface Binder {
        @Nullable
        Object bind(byte[] json, boolean strict) throws ShapeCheck.Unbound;
    }
}
