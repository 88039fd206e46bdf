package dev.kyjvm.internal.engine.okhttp;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** A public method that OkHttp 4.12, against which this is compiled, does not have. */
final class NewerMethod {
    private final @Nullable Method method;

    NewerMethod(Class<?> owner, String name, Class<?>... parameters) {
        method = find(owner, name, parameters);
    }

    boolean exists() {
        return method != null;
    }

    /** Does nothing, and gives null, where the method is missing. */
    @Nullable
    Object callOn(Object target, @Nullable Object... arguments) {
        try {
            return method == null ? null : method.invoke(target, arguments);
        } catch (InvocationTargetException thrown) {
            throw thrown.getCause() instanceof RuntimeException own ? own : new IllegalStateException(thrown);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static @Nullable Method find(Class<?> owner, String name, Class<?>[] parameters) {
        try {
            return owner.getMethod(name, parameters);
        } catch (NoSuchMethodException olderOkHttp) {
            return null;
        }
    }
}
