package dev.kyjvm;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Names a value of type {@code T}: a setting in {@link Options}, or an attribute of a call. A key equals only itself,
 * whatever its name, so keep it in a constant. Keys are immutable and thread-safe.
 *
 * <pre>{@code
 * Key<Integer> cost = Key.of("cost", 1);
 * Options expensive = Options.builder().set(cost, 10).build();
 * int ten = expensive.get(cost);
 * }</pre>
 *
 * @param <T> the type of the value
 */
public final class Key<T extends @Nullable Object> {
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final int serial = COUNT.getAndIncrement();
    private final String name;
    private final T defaultValue;

    private Key(String name, T defaultValue) {
        this.name = Objects.requireNonNull(name, "A key's name cannot be null");
        this.defaultValue = defaultValue;
    }

    /** A key that reads as null until it is set. The name is for messages and debugging. */
    public static <T> Key<@Nullable T> of(String name) {
        return new Key<@Nullable T>(name, null);
    }

    /** A key that reads as this value until it is set. All calls share the value, so it should be immutable. */
    public static <T extends @Nullable Object> Key<T> of(String name, T defaultValue) {
        return new Key<>(name, defaultValue);
    }

    /** What the key reads as while it is not set. */
    public T defaultValue() {
        return defaultValue;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    // Consecutive numbers spread keys evenly over small tables.
    @Override
    public int hashCode() {
        return serial;
    }

    /** The key's name. */
    @Override
    public String toString() {
        return name;
    }
}
