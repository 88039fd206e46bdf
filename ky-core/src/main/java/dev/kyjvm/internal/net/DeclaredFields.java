package dev.kyjvm.internal.net;

import java.lang.reflect.Field;
import java.util.Optional;

/** Finds a private field of an engine's library by its type, which survives shrinking as its name does not. */
public final class DeclaredFields {
    private DeclaredFields() {}

    /** A readable field of that type or a subtype. Empty if there is none, or if its module is not open. */
    public static Optional<Field> ofType(Class<?> owner, Class<?> type) {
        try {
            for (Field field : owner.getDeclaredFields()) {
                if (type.isAssignableFrom(field.getType())) {
                    field.setAccessible(true);
                    return Optional.of(field);
                }
            }
            return Optional.empty();
        } catch (RuntimeException notOpen) {
            return Optional.empty();
        }
    }
}
