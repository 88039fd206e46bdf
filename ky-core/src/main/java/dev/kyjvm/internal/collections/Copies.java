package dev.kyjvm.internal.collections;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Changed copies of collections, for those who share the original. */
public final class Copies {
    private Copies() {}

    public static <T> List<T> plus(List<T> list, T item) {
        List<T> copy = new ArrayList<>(list);
        copy.add(item);
        return copy;
    }

    public static <T> List<T> without(List<T> list, Predicate<T> unwanted) {
        List<T> copy = new ArrayList<>(list);
        copy.removeIf(unwanted);
        return copy;
    }

    /** A copy with the key set, or removed for null. */
    public static <T> Map<String, T> with(Map<String, T> map, String key, @Nullable T value) {
        Map<String, T> copy = new LinkedHashMap<>(map);
        if (value == null) {
            copy.remove(key);
        } else {
            copy.put(key, value);
        }
        return Collections.unmodifiableMap(copy);
    }
}
