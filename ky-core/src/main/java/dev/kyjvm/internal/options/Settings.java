package dev.kyjvm.internal.options;

import dev.kyjvm.Key;
import dev.kyjvm.internal.collections.Copies;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The merged value of every option, each under the {@link Key} of the feature that owns it. The values are immutable,
 * so a shallow copy is a snapshot. Only {@link Layers} hands out settings that may be changed.
 */
public final class Settings {
    private static final int USUAL_SIZE = 8;

    /** Stands for a null that overrides a key's default. */
    private static final Object NULL = new Object();

    private final IdentityHashMap<Key<?>, Object> values;

    Settings() {
        this(new IdentityHashMap<>(USUAL_SIZE));
    }

    private Settings(IdentityHashMap<Key<?>, Object> values) {
        this.values = values;
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // Only set stores values, and it takes a T.
    public <T extends @Nullable Object> T get(Key<T> key) {
        Object value = values.get(key);
        if (value == null) {
            return key.defaultValue();
        }
        return value == NULL ? null : (T) value;
    }

    public <T extends @Nullable Object> void set(Key<T> key, T value) {
        values.put(key, value == null ? NULL : value);
    }

    public <T> void update(Key<T> key, UnaryOperator<T> change) {
        set(key, change.apply(get(key)));
    }

    public <T> void append(Key<List<T>> key, T item) {
        set(key, Copies.plus(get(key), item));
    }

    public <T> void appendIfAbsent(Key<List<T>> key, T item) {
        if (!get(key).contains(item)) {
            append(key, item);
        }
    }

    /** Null goes back to the key's default, where {@link #set} would store the null. */
    public <T extends @Nullable Object> void setOrRemove(Key<T> key, @Nullable T value) {
        if (value == null) {
            values.remove(key);
        } else {
            values.put(key, value);
        }
    }

    @SuppressWarnings("unchecked") // A clone has the types of its original.
    public Settings copy() {
        return new Settings((IdentityHashMap<Key<?>, Object>) values.clone());
    }
}
