package dev.kyjvm.internal.bridge;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A class with type arguments, made at run time. It equals the JDK's own object for the same type. */
public final class GenericType implements ParameterizedType {
    private final Class<?> raw;
    private final Type[] arguments;

    public GenericType(Class<?> raw, List<? extends Type> arguments) {
        this.raw = raw;
        this.arguments = arguments.toArray(new Type[0]);
    }

    @Override
    public Type[] getActualTypeArguments() {
        return arguments.clone();
    }

    @Override
    public Type getRawType() {
        return raw;
    }

    @Override
    public @Nullable Type getOwnerType() {
        return raw.getDeclaringClass();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ParameterizedType that
                && raw.equals(that.getRawType())
                && Objects.equals(getOwnerType(), that.getOwnerType())
                && Arrays.equals(arguments, that.getActualTypeArguments());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(arguments) ^ Objects.hashCode(getOwnerType()) ^ raw.hashCode();
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", raw.getName() + "<", ">");
        for (Type argument : arguments) {
            text.add(argument instanceof Class<?> plain ? plain.getName() : argument.toString());
        }
        return text.toString();
    }
}
