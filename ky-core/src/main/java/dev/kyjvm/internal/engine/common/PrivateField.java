package dev.kyjvm.internal.engine.common;

import java.lang.reflect.Field;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reaches a field of an engine's library. It goes by the field's type, which survives shrinking as a name does not. */
public final class PrivateField {
    private final Class<?> type;
    private final Map<Class<?>, Optional<Field>> byOwner = new ConcurrentHashMap<>();

    public PrivateField(Class<?> type) {
        this.type = type;
    }

    /** Null if the holder's class declares no field of this type or a subtype, or if its module is not open. */
    public @Nullable Object valueIn(Object holder) {
        Field field = fieldOf(holder);
        try {
            return field == null ? null : field.get(holder);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** For a holder in which {@link #valueIn} has found a value. */
    public void replaceIn(Object holder, Object value) throws IllegalAccessException {
        Objects.requireNonNull(fieldOf(holder)).set(holder, value);
    }

    private @Nullable Field fieldOf(Object holder) {
        Optional<Field> known = byOwner.get(holder.getClass());
        return (known == null ? byOwner.computeIfAbsent(holder.getClass(), this::find) : known).orElse(null);
    }

    private Optional<Field> find(Class<?> owner) {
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
