package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.Options;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What the Java module and the Kotlin module each add to interfaces. The defaults read Java's declarations. */
public abstract class Dialect {
    /** The codec of a client that sets none. */
    public abstract JsonCodec codec();

    public abstract TypeRef<?> typeRef(DeclaredType type);

    /** The type that an argument which is declared as this one is written as. */
    public TypeRef<?> writtenAs(DeclaredType type) {
        return typeRef(type);
    }

    /** Throws an IllegalArgumentException if the codec is known to have no way to write the type. */
    public void checkWritable(JsonCodec codec, TypeRef<?> type) {}

    /** How to return this type, or null if it is none of the module's own. */
    public @Nullable Reading<?> ownStyle(DeclaredType type, Reads reads) {
        return null;
    }

    /** Applies an argument of this type to a call's options, or is null if the type is no such function. */
    public @Nullable BiConsumer<Object, Options.Builder> ownOptionsEditor(DeclaredType type) {
        return null;
    }

    /** For a suspend function, that of the value which it gives. */
    public Nullability ofResult(Method method) {
        return AnnotatedNullability.ofResult(method);
    }

    public Nullability ofParameter(Method method, int index) {
        return Nullability.NONE;
    }

    public Nullability ofParent(Class<?> child, Class<?> parent) {
        return Nullability.NONE;
    }

    /** The value class that a parameter is declared as, or null if it is none. */
    public @Nullable Class<?> valueClassOf(Method method, int index) {
        refuseValueClasses(method);
        return null;
    }

    public boolean returnsValueClass(Method method) {
        refuseValueClasses(method);
        return false;
    }

    /** Kotlin adds a hash to the name of a function that has a value class in its signature. */
    private static void refuseValueClasses(Method method) {
        if (method.getName().contains("-")) {
            throw new IllegalArgumentException("it has a value class: create the interface with Kotlin's api<T>()");
        }
    }

    /** Null if the class file does not have it. */
    public @Nullable String nameOf(Method method, int index) {
        Parameter parameter = method.getParameters()[index];
        return parameter.isNamePresent() ? parameter.getName() : null;
    }
}
