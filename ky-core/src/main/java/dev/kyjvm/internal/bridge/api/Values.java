package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.http.Url;
import java.io.File;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How arguments become text. */
final class Values {
    private static final List<Class<?>> PLAIN = Arrays.asList(
            CharSequence.class,
            Number.class,
            Boolean.class,
            Character.class,
            Enum.class,
            UUID.class,
            URI.class,
            URL.class,
            Url.class,
            Locale.class,
            Currency.class,
            Charset.class,
            Path.class,
            File.class);

    /** By name, since older versions of Kotlin lack them. */
    private static final List<String> PLAIN_IN_KOTLIN = Arrays.asList("kotlin.time.Instant", "kotlin.uuid.Uuid");

    private Values() {}

    /** Whether a value of this class is one piece of text, such as a number, a date or a UUID. */
    static boolean isPlain(Class<?> type) {
        return type == Object.class
                || type.getName().startsWith("java.time.")
                || PLAIN_IN_KOTLIN.contains(type.getName())
                || ValueClasses.isOne(type)
                || PLAIN.stream().anyMatch(plain -> plain.isAssignableFrom(type));
    }

    /** Whether the class belongs to Java or Kotlin and holds no data that could be sent, as a Reader or a Sequence. */
    static boolean isUnsendable(Class<?> type) {
        boolean isOfTheLanguage = type.getName().matches("(java|kotlinx?)\\.(?!serialization).*");
        boolean isContainer = Map.class.isAssignableFrom(type) || Collection.class.isAssignableFrom(type);
        return type == char[].class || (isOfTheLanguage && !isContainer && !isPlain(type));
    }

    /** Whether it is a class of the user's that has properties. */
    static boolean isObject(DeclaredType type) {
        return !isPlain(type.raw) && !isMany(type) && !isUnsendable(type.raw);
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
        return ValueClasses.shown(value).toString();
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
