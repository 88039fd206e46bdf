package dev.kyjvm.internal.options;

import dev.kyjvm.http.Body;
import dev.kyjvm.json.TypeRef;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One change to the search parameters. They are applied in order once the call's URL is known. */
public final class SearchEdit {
    /** What the edit does. */
    public enum Kind {
        APPEND,
        REMOVE,
        RAW,
        PROPERTIES
    }

    public final Kind kind;
    /** The parameter's name, or the raw query. */
    public final String text;

    public final @Nullable Object value;

    /** The value as a validator sees it, with its numbers and booleans. */
    public final @Nullable Object typedValue;

    private SearchEdit(Kind kind, String text, @Nullable Object value) {
        this(kind, text, value, null);
    }

    private SearchEdit(Kind kind, String text, @Nullable Object value, @Nullable Object typedValue) {
        this.typedValue = typedValue;
        this.kind = kind;
        this.text = text;
        this.value = value;
    }

    public static SearchEdit append(String name, @Nullable Object value) {
        return new SearchEdit(Kind.APPEND, name, frozen(value, Object::toString), frozen(value, SearchEdit::typed));
    }

    public static SearchEdit remove(String name) {
        return new SearchEdit(Kind.REMOVE, name, null);
    }

    public static SearchEdit raw(String query) {
        return new SearchEdit(Kind.RAW, query.startsWith("?") ? query.substring(1) : query, null);
    }

    public static SearchEdit properties(Object object, TypeRef<?> type) {
        return new SearchEdit(Kind.PROPERTIES, "", Body.json(object, type));
    }

    public static Object typed(Object value) {
        boolean isJsonScalar = value instanceof Boolean
                || value instanceof Integer
                || value instanceof Long
                || value instanceof Short
                || value instanceof Byte
                || value instanceof Double
                || value instanceof Float
                || value instanceof BigDecimal
                || value instanceof BigInteger;
        return isJsonScalar ? value : value.toString();
    }

    /** A copy made of leaves, lists and maps, so that the caller's later changes do not reach the client. */
    private static @Nullable Object frozen(@Nullable Object value, UnaryOperator<Object> leaf) {
        if (value == null) {
            return null;
        }
        if (value instanceof Optional<?> optional) {
            return frozen(optional.orElse(null), leaf);
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> copy = new LinkedHashMap<>();
            map.forEach((key, item) -> copy.compute(String.valueOf(key), (name, old) -> frozen(item, leaf)));
            return Collections.unmodifiableMap(copy);
        }
        List<@Nullable Object> items = new ArrayList<>();
        if (value instanceof Collection<?> collection) {
            collection.forEach(item -> items.add(frozen(item, leaf)));
        } else if (value.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(value); i++) {
                items.add(frozen(Array.get(value, i), leaf));
            }
        } else {
            return leaf.apply(value);
        }
        items.removeIf(item -> item == null);
        return Collections.unmodifiableList(items);
    }
}
