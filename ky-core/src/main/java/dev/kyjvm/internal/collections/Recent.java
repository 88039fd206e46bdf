package dev.kyjvm.internal.collections;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A thread-safe map that forgets the entry used longest ago when it is full. */
public final class Recent<K, V> {
    private final int capacity;
    private final Consumer<V> onForget;
    private final @Nullable Predicate<K> isObsolete;
    private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);

    public Recent(int capacity) {
        this(capacity, value -> {});
    }

    public Recent(int capacity, Consumer<V> onForget) {
        this(capacity, onForget, null);
    }

    /** With each new entry, this one also forgets the others whose keys are obsolete. */
    public Recent(int capacity, Consumer<V> onForget, @Nullable Predicate<K> isObsolete) {
        this.capacity = capacity;
        this.onForget = onForget;
        this.isObsolete = isObsolete;
    }

    public synchronized @Nullable V get(K key) {
        return entries.get(key);
    }

    public synchronized V computeIfAbsent(K key, Function<K, V> create) {
        if (isObsolete != null && !entries.containsKey(key)) {
            forgetAll(isObsolete);
        }
        V value = entries.computeIfAbsent(key, create);
        if (entries.size() > capacity) {
            Iterator<V> eldest = entries.values().iterator();
            onForget.accept(eldest.next());
            eldest.remove();
        }
        return value;
    }

    public synchronized void put(K key, V value) {
        entries.remove(key);
        computeIfAbsent(key, absent -> value);
    }

    public synchronized void remove(K key) {
        entries.remove(key);
    }

    public synchronized void clear() {
        entries.values().forEach(onForget);
        entries.clear();
    }

    private void forgetAll(Predicate<K> keys) {
        Iterator<Map.Entry<K, V>> all = entries.entrySet().iterator();
        while (all.hasNext()) {
            Map.Entry<K, V> entry = all.next();
            if (keys.test(entry.getKey())) {
                onForget.accept(entry.getValue());
                all.remove();
            }
        }
    }
}
