package dev.kyjvm.internal.options;

import dev.kyjvm.Key;
import dev.kyjvm.internal.collections.Copies;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The merged value of every option, each under the {@link Key} of the feature that owns it. The values are immutable,
 * so a shallow copy is a snapshot. Only {@link Layers} hands out settings that may be changed.
 */
public final class Settings {
    /** In the order of setting. A call reads dozens of keys, of which only a few are set. */
    private Key<?>[] keys;

    private @Nullable Object[] values;

    /** One bit for each key that is set, by its hash code, so that a key which is not set needs no search. */
    private long hashBits;

    Settings() {
        this(new Key<?>[0], new Object[0], 0);
    }

    private Settings(Key<?>[] keys, @Nullable Object[] values, long hashBits) {
        this.keys = keys;
        this.values = values;
        this.hashBits = hashBits;
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // Only a T is stored under a Key<T>.
    public <T extends @Nullable Object> T get(Key<T> key) {
        int index = (hashBits & bitOf(key)) == 0 ? -1 : indexOf(key);
        return index < 0 ? key.defaultValue() : (T) values[index];
    }

    public <T extends @Nullable Object> void set(Key<T> key, T value) {
        put(key, value);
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
    public <T extends @Nullable Object> void setOrReset(Key<T> key, @Nullable T value) {
        put(key, value == null ? key.defaultValue() : value);
    }

    public Settings copy() {
        return new Settings(keys, values.clone(), hashBits);
    }

    private void put(Key<?> key, @Nullable Object value) {
        int index = indexOf(key);
        if (index < 0) {
            // Copies share the array of keys, so it is never written in place.
            index = keys.length;
            keys = Arrays.copyOf(keys, index + 1);
            keys[index] = key;
            values = Arrays.copyOf(values, index + 1);
            hashBits |= bitOf(key);
        }
        values[index] = value;
    }

    private int indexOf(Key<?> key) {
        for (int i = 0; i < keys.length; i++) {
            if (keys[i].equals(key)) {
                return i;
            }
        }
        return -1;
    }

    private static long bitOf(Key<?> key) {
        return 1L << (key.hashCode() & (Long.SIZE - 1));
    }
}
