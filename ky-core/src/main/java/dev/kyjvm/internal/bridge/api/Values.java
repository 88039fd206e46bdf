package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.http.Url;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How arguments become text. */
final class Values {
    private Values() {}

    /** Whether a value of this class is one piece of text, such as a number, a date or a UUID. */
    static boolean isPlain(Class<?> type) {
        boolean isOfTheLanguage =
                type.getName().startsWith("java.") || type.getName().startsWith("kotlin.");
        boolean isContainer = Map.class.isAssignableFrom(type) || Collection.class.isAssignableFrom(type);
        return (isOfTheLanguage && !isContainer) || Enum.class.isAssignableFrom(type) || type == Url.class;
    }

    static boolean isMany(DeclaredType type) {
        return type.is(Collection.class) || type.raw.isArray();
    }

    /** What an Optional holds, or else the type itself. */
    static DeclaredType content(DeclaredType type) {
        return type.raw == Optional.class ? type.argument(0) : type;
    }

    static @Nullable Object content(@Nullable Object value) {
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    /** Whether toString is known to give only the class and the hash code. */
    static boolean lacksText(Class<?> type) {
        try {
            return type != Object.class
                    && !Modifier.isAbstract(type.getModifiers())
                    && type.getMethod("toString").getDeclaringClass() == Object.class;
        } catch (NoSuchMethodException impossible) {
            throw new LinkageError("Every class has toString", impossible);
        }
    }

    /** The items of a collection or array, or else the value alone. Null is left out. A byte array is one value. */
    static List<Object> itemsOf(@Nullable Object given) {
        Object value = content(given);
        List<Object> items = new ArrayList<>();
        if (value instanceof Collection<?> collection) {
            collection.forEach(item -> addPresent(items, item));
        } else if (value != null && value.getClass().isArray() && !(value instanceof byte[])) {
            for (int i = 0; i < Array.getLength(value); i++) {
                addPresent(items, Array.get(value, i));
            }
        } else {
            addPresent(items, value);
        }
        return items;
    }

    /** A map's values are not checked when the interface is created. */
    static String text(String name, Object value) {
        if (value instanceof Map
                || value instanceof Collection
                || value.getClass().isArray()) {
            throw new IllegalArgumentException("The value of " + name + " is nested, and cannot be sent as text");
        }
        return value.toString();
    }

    static String keyOf(@Nullable Object key) {
        if (key == null) {
            throw new IllegalArgumentException("A map of parameters cannot have a null key");
        }
        return key.toString();
    }

    private static void addPresent(List<Object> items, @Nullable Object item) {
        if (content(item) != null) {
            items.add(content(item));
        }
    }
}
