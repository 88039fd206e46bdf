package dev.kyjvm.internal.bridge;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** An immutable view of an array that later views fill on, so that each item costs no copy of those before it. */
public final class GrowingList<T extends @Nullable Object> extends AbstractList<T> implements RandomAccess {
    private final @Nullable Object[] items;
    private final int size;

    public GrowingList() {
        this(new Object[1], 0);
    }

    private GrowingList(@Nullable Object[] items, int size) {
        this.items = items;
        this.size = size;
    }

    /** Call this once at most on each view. */
    public GrowingList<T> with(T item) {
        @Nullable Object[] room = size < items.length ? items : Arrays.copyOf(items, 2 * size);
        room[size] = item;
        return new GrowingList<>(room, size + 1);
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // Each place below the size holds a T.
    public T get(int index) {
        if (index < 0 || index >= size) {
            throw new IndexOutOfBoundsException(Integer.toString(index));
        }
        return (T) items[index];
    }

    @Override
    public int size() {
        return size;
    }
}
