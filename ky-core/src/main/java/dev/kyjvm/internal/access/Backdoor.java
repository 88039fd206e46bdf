package dev.kyjvm.internal.access;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The one way from a public object to its internal state. Java has no visibility between package-private and public, so
 * an accessor on the object itself would become API.
 */
public final class Backdoor {
    private static final Map<Class<?>, Function<?, ?>> ACCESSORS = new ConcurrentHashMap<>();

    private Backdoor() {}

    /** A public class calls this as it loads, which is before any of its objects can reach {@link #open}. */
    public static <A> void install(Class<A> type, Function<A, ?> accessor) {
        ACCESSORS.put(type, accessor);
    }

    /** The object's internal state, which is of the given class. */
    @SuppressWarnings("unchecked") // An accessor is stored under the type that it takes.
    public static <A, S> S open(Class<A> type, A object, Class<S> stateType) {
        Function<A, ?> accessor = (Function<A, ?>) Objects.requireNonNull(ACCESSORS.get(type));
        return stateType.cast(accessor.apply(object));
    }
}
