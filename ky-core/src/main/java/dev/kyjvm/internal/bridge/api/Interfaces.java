package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.KyClient;
import dev.kyjvm.internal.bridge.Dependencies;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;

/** Implements annotated interfaces for one of the language modules. It is thread-safe. */
public final class Interfaces {
    private static final Object[] NO_ARGUMENTS = {};

    private final Dialect dialect;

    /** The bodies lead back to their interface, so they are held weakly too. Each proxy keeps its own alive. */
    private final Map<Class<?>, WeakReference<Map<Method, MethodBody>>> analysed =
            Collections.synchronizedMap(new WeakHashMap<>());

    public Interfaces(Dialect dialect) {
        this.dialect = dialect;
    }

    /** Throws an IllegalArgumentException that lists each method which has a mistake. */
    public <T> T create(Class<T> type, KyClient client) {
        Dependencies.requireCoroutines();
        if (!type.isInterface() || type.isAnnotation()) {
            throw new IllegalArgumentException(type.getName() + " is not an interface, which api needs");
        }
        Set<String> mistakes = new TreeSet<>();
        Map<Method, MethodBody> bodies = bodiesOf(type, mistakes);
        bodies.forEach((method, body) -> noting(type, method, mistakes, () -> body.checkAgainst(client.options())));
        if (!mistakes.isEmpty()) {
            throw new IllegalArgumentException(String.join("\n", mistakes));
        }
        InvocationHandler handler = (proxy, method, given) -> {
            Object[] arguments = given == null ? NO_ARGUMENTS : given;
            MethodBody body = bodies.get(method);
            return body == null ? asObject(type, proxy, method, arguments) : body.run(proxy, client, arguments);
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private Map<Method, MethodBody> bodiesOf(Class<?> type, Set<String> mistakes) {
        WeakReference<Map<Method, MethodBody>> earlier = analysed.get(type);
        Map<Method, MethodBody> known = earlier == null ? null : earlier.get();
        if (known != null) {
            return known;
        }
        Map<Method, MethodBody> bodies = new HashMap<>();
        for (Method method : type.getMethods()) {
            if (!Modifier.isStatic(method.getModifiers()) && !isOfObject(method)) {
                noting(type, method, mistakes, () -> bodies.put(method, bodyOf(type, method)));
            }
        }
        if (mistakes.isEmpty()) {
            analysed.put(type, new WeakReference<>(bodies));
        }
        return bodies;
    }

    private MethodBody bodyOf(Class<?> type, Method method) {
        MethodBody written = DefaultMethods.of(method);
        if (written != null && RequestLine.isOn(method) && !method.isBridge()) {
            throw new IllegalArgumentException("it has both a verb's annotation and a body: remove one");
        }
        MethodBody body = written == null ? new Endpoint(type, method, dialect) : written;
        return SuspendFunctions.isOne(method) ? SuspendFunctions.passingFailures(body) : body;
    }

    private static void noting(Class<?> type, Method method, Set<String> mistakes, Runnable step) {
        try {
            step.run();
        } catch (IllegalArgumentException mistake) {
            // Kotlin adds a hash to the name of a function that has a value class in its signature.
            String name = method.getName().replaceFirst("-.*", "");
            mistakes.add(type.getSimpleName() + "." + name + ": " + mistake.getMessage());
        }
    }

    private static boolean isOfObject(Method method) {
        return switch (method.getName()) {
            case "toString", "hashCode" -> method.getParameterCount() == 0;
            case "equals" -> Arrays.equals(method.getParameterTypes(), new Class<?>[] {Object.class});
            default -> false;
        };
    }

    @SuppressWarnings("ReferenceEquality") // A proxy equals only itself.
    private static Object asObject(Class<?> type, Object proxy, Method method, Object[] arguments) {
        return switch (method.getName()) {
            case "equals" -> proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            default -> "api(" + type.getName() + ")";
        };
    }
}
