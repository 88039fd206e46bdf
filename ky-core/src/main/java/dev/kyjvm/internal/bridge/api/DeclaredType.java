package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.internal.bridge.GenericType;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A type in a method's signature, with its type variables filled in and its primitives boxed. */
public final class DeclaredType {
    /** A wildcard without bounds. */
    public static final DeclaredType ANY = new DeclaredType(Object.class, Collections.emptyList(), true);

    /** A type variable that nothing fills. */
    static final DeclaredType UNKNOWN = new DeclaredType(Object.class, Collections.emptyList(), true);

    public final Class<?> raw;

    /** An array of objects has its item type here. */
    public final List<DeclaredType> arguments;

    public final boolean nullable;

    private DeclaredType(Class<?> raw, List<DeclaredType> arguments, boolean nullable) {
        this.raw = raw;
        this.arguments = arguments;
        this.nullable = nullable;
    }

    static DeclaredType of(Type type, Nullability nullability, Map<Type, DeclaredType> variables) {
        if (type instanceof WildcardType wildcard) {
            Type[] lower = wildcard.getLowerBounds();
            Type bound = lower.length > 0 ? lower[0] : wildcard.getUpperBounds()[0];
            return lower.length == 0 && bound == Object.class ? ANY : of(bound, nullability, variables);
        }
        if (type instanceof ParameterizedType generic) {
            List<DeclaredType> arguments = new ArrayList<>();
            for (Type argument : generic.getActualTypeArguments()) {
                arguments.add(of(argument, nullability.ofArgument(arguments.size()), variables));
            }
            return new DeclaredType((Class<?>) generic.getRawType(), arguments, nullability.allowsNull());
        }
        if (type instanceof GenericArrayType array) {
            return arrayOf(array.getGenericComponentType(), nullability, variables);
        }
        if (type instanceof Class<?> plain) {
            if (plain.isArray() && !plain.getComponentType().isPrimitive()) {
                return arrayOf(plain.getComponentType(), nullability, variables);
            }
            Class<?> boxed = MethodType.methodType(plain).wrap().returnType();
            return new DeclaredType(boxed, Collections.emptyList(), nullability.allowsNull());
        }
        DeclaredType filled = variables.getOrDefault(type, UNKNOWN);
        return nullability.allowsNull() ? filled.orNull() : filled;
    }

    private static DeclaredType arrayOf(Type itemType, Nullability nullability, Map<Type, DeclaredType> variables) {
        DeclaredType item = of(itemType, nullability.ofArgument(0), variables);
        Class<?> raw = Array.newInstance(item.raw, 0).getClass();
        return new DeclaredType(raw, Collections.singletonList(item), nullability.allowsNull());
    }

    public Type javaType() {
        if (!raw.isArray()) {
            List<Type> types = new ArrayList<>();
            arguments.forEach(argument -> types.add(argument.javaType()));
            return types.isEmpty() ? raw : new GenericType(raw, types);
        }
        Type item = argument(0).javaType();
        return item instanceof Class ? raw : (GenericArrayType) () -> item;
    }

    /** It is {@link #UNKNOWN} for a raw type. */
    public DeclaredType argument(int index) {
        return index < arguments.size() ? arguments.get(index) : UNKNOWN;
    }

    DeclaredType orNull() {
        return nullable ? this : new DeclaredType(raw, arguments, true);
    }

    DeclaredType inList() {
        return new DeclaredType(List.class, Collections.singletonList(this), false);
    }

    boolean is(Class<?> parent) {
        return parent.isAssignableFrom(raw);
    }

    boolean isKnown() {
        return !equals(UNKNOWN) && arguments.stream().allMatch(DeclaredType::isKnown);
    }

    @Override
    public String toString() {
        return raw.getSimpleName();
    }
}
