package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.internal.android.BeyondAndroid26;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Nullability from any runtime annotation that is called Nullable. Android shows only those on a declaration. */
@BeyondAndroid26
final class AnnotatedNullability implements Nullability {
    private final boolean allowsNull;
    private final IntFunction<Nullability> arguments;

    private AnnotatedNullability(boolean allowsNull, IntFunction<Nullability> arguments) {
        this.allowsNull = allowsNull;
        this.arguments = arguments;
    }

    static Nullability ofResult(Method method) {
        Nullability ofType;
        try {
            ofType = of(method.getAnnotatedReturnType());
        } catch (LinkageError android) {
            ofType = NONE;
        }
        return new AnnotatedNullability(ofType.allowsNull() || saysNullable(method), ofType::ofArgument);
    }

    @Override
    public boolean allowsNull() {
        return allowsNull;
    }

    @Override
    public Nullability ofArgument(int index) {
        return arguments.apply(index);
    }

    private static Nullability of(AnnotatedType type) {
        return new AnnotatedNullability(
                saysNullable(type),
                index -> type instanceof AnnotatedParameterizedType generic
                        ? of(generic.getAnnotatedActualTypeArguments()[index])
                        : NONE);
    }

    private static boolean saysNullable(AnnotatedElement element) {
        return Arrays.stream(element.getAnnotations())
                .anyMatch(mark -> mark.annotationType().getSimpleName().equals("Nullable"));
    }
}
