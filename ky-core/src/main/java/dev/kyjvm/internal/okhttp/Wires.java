package dev.kyjvm.internal.okhttp;

import dev.kyjvm.internal.net.DeclaredFields;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import okhttp3.Connection;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;

/** Reaches the buffer through which OkHttp reads a connection, whoever made its socket. */
final class Wires {
    private static final Map<Class<?>, Optional<Field>> INPUT_FIELDS = new ConcurrentHashMap<>();

    private Wires() {}

    /** Null where OkHttp's module is not open to this one. */
    static @Nullable BufferedSource inputOf(Connection connection) {
        Object holder = connection;
        while (holder != null && !(holder instanceof BufferedSource)) {
            holder = inputIn(holder);
        }
        return (BufferedSource) holder;
    }

    private static @Nullable Object inputIn(Object holder) {
        Field input = INPUT_FIELDS
                .computeIfAbsent(holder.getClass(), Wires::inputField)
                .orElse(null);
        try {
            return input == null ? null : input.get(holder);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** Newer versions of OkHttp keep the buffer one step further, in a socket of Okio. */
    private static Optional<Field> inputField(Class<?> holder) {
        Optional<Field> buffer = DeclaredFields.ofType(holder, BufferedSource.class);
        try {
            return buffer.isPresent() ? buffer : DeclaredFields.ofType(holder, Class.forName("okio.Socket"));
        } catch (ClassNotFoundException olderOkio) {
            return Optional.empty();
        }
    }
}
