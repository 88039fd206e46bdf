package dev.kyjvm.json;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** A type with its type arguments: {@code new TypeRef<List<User>>() {}}. */
public abstract class TypeRef<T extends @Nullable Object> {
    private final Type type;

    protected TypeRef() {
        if (!(getClass().getGenericSuperclass() instanceof ParameterizedType parent)) {
            throw new IllegalArgumentException("Give the TypeRef its type: new TypeRef<List<User>>() {}");
        }
        type = parent.getActualTypeArguments()[0];
    }

    protected TypeRef(Type type) {
        this.type = type;
    }

    public static <T> TypeRef<T> of(Class<T> type) {
        return new TypeRef<T>(type) {};
    }

    public final Type type() {
        return type;
    }

    /** Whether null is a value of this type, and so stands for an empty body. */
    public boolean nullable() {
        return type == Void.class;
    }

    @Override
    public String toString() {
        return type instanceof Class<?> plain ? plain.getName() : type.toString();
    }
}
