package dev.kyjvm.json;

import dev.kyjvm.internal.bridge.GenericType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Names a generic type, which a {@code Class} cannot do. Create an anonymous subclass with the type spelled out:
 *
 * <pre>{@code
 * List<User> users = api.get("users").blocking().json(new TypeRef<List<User>>() {});
 * }</pre>
 */
public abstract class TypeRef<T extends @Nullable Object> {
    private final Type type;

    /**
     * Captures the type argument that the subclass gives.
     *
     * @throws IllegalArgumentException if the subclass gives no type argument
     */
    protected TypeRef() {
        if (!(getClass().getGenericSuperclass() instanceof ParameterizedType parent)) {
            throw new IllegalArgumentException("Give the TypeRef its type: new TypeRef<List<User>>() {}");
        }
        type = parent.getActualTypeArguments()[0];
    }

    /** For a subclass whose type is known only at run time. Nothing checks that the type matches {@code T}. */
    protected TypeRef(Type type) {
        this.type = type;
    }

    /** Wraps a class that needs no type arguments. */
    public static <T> TypeRef<T> of(Class<T> type) {
        return new TypeRef<T>(type) {};
    }

    /** A list of that type, for code in which the item's type is a variable. */
    public static <T> TypeRef<List<T>> listOf(TypeRef<T> item) {
        return new TypeRef<List<T>>(new GenericType(List.class, Collections.singletonList(item.type))) {};
    }

    /** The type for a codec to use: a {@code Class}, or a generic type such as a {@link ParameterizedType}. */
    public final Type type() {
        return type;
    }

    /**
     * Whether null is a value of this type, so that an empty body is read as null. By default only {@code Void} is
     * nullable. Override this to allow an empty body for another type.
     */
    public boolean nullable() {
        return type == Void.class;
    }

    @Override
    public String toString() {
        return type instanceof Class<?> plain ? plain.getName() : type.toString();
    }
}
