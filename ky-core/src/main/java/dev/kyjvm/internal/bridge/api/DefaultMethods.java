package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.internal.android.BeyondAndroid26;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Runs the methods to which an interface gives a body. */
@BeyondAndroid26
final class DefaultMethods {
    private DefaultMethods() {}

    /** Null for a method without a body. */
    static @Nullable MethodBody of(Method method) {
        return method.isDefault() ? ofJava(method) : ofOlderKotlin(method);
    }

    private static MethodBody ofJava(Method method) {
        Class<?> owner = method.getDeclaringClass();
        try {
            MethodHandle body =
                    privateLookup(owner).unreflectSpecial(method, owner).asFixedArity();
            return (proxy, client, arguments) -> body.bindTo(proxy).invokeWithArguments(arguments);
        } catch (ReflectiveOperationException notOpened) {
            boolean isExported = owner.getModule().isExported(owner.getPackageName(), DefaultMethods.class.getModule());
            if (!isExported || !Modifier.isPublic(owner.getModifiers())) {
                throw notAccessible(notOpened);
            }
            return (proxy, client, arguments) -> InvocationHandler.invokeDefault(proxy, method, arguments);
        }
    }

    private static MethodHandles.Lookup privateLookup(Class<?> owner) throws ReflectiveOperationException {
        try {
            DefaultMethods.class.getModule().addReads(owner.getModule());
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup());
        } catch (LinkageError android) {
            Constructor<MethodHandles.Lookup> create =
                    MethodHandles.Lookup.class.getDeclaredConstructor(Class.class, int.class);
            create.setAccessible(true);
            return create.newInstance(owner, -1);
        }
    }

    /** Before 2.2, Kotlin by default leaves the method abstract, and puts its body into a nested class. */
    private static @Nullable MethodBody ofOlderKotlin(Method method) {
        Class<?> owner = method.getDeclaringClass();
        Class<?>[] parameters = MethodType.methodType(void.class, method.getParameterTypes())
                .insertParameterTypes(0, owner)
                .parameterArray();
        try {
            Method body = Class.forName(owner.getName() + "$DefaultImpls", false, owner.getClassLoader())
                    .getDeclaredMethod(method.getName(), parameters);
            body.setAccessible(true);
            MethodHandle handle = MethodHandles.lookup().unreflect(body).asFixedArity();
            return (proxy, client, arguments) -> handle.bindTo(proxy).invokeWithArguments(arguments);
        } catch (ClassNotFoundException | NoSuchMethodException hasNoBody) {
            return null;
        } catch (IllegalAccessException | RuntimeException notOpened) {
            throw notAccessible(notOpened);
        }
    }

    private static IllegalArgumentException notAccessible(Exception cause) {
        return new IllegalArgumentException(
                "its body cannot be called: open the interface's package to the module dev.kyjvm", cause);
    }
}
