package dev.kyjvm.internal.linkage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;

/** What a ServiceLoader found: the providers that loaded, and the failures of those that did not. */
public final class Providers<T> {
    /** A ServiceLoader does not promise to get past a failure. */
    private static final int MOST_FAILURES = 16;

    /** Sorted by class name, so that the order of the class path decides nothing. */
    public final List<T> loaded = new ArrayList<>();

    public final List<Throwable> failures = new ArrayList<>();

    private Providers() {}

    /**
     * Loads all providers. Pass {@code () -> ServiceLoader.load(X.class, X.class.getClassLoader()).iterator()}, spelled
     * just so: R8 replaces that form with constructor calls, and Android then reads no file. The context class loader
     * is not used, since the result would depend on which thread asks first.
     */
    public static <T> Providers<T> load(Supplier<Iterator<T>> serviceLoader) {
        Providers<T> providers = new Providers<>();
        try {
            providers.addAll(serviceLoader.get());
        } catch (RuntimeException | Error failure) {
            providers.failures.add(failure);
        }
        providers.loaded.sort(Comparator.comparing(Providers::nameOf));
        return providers;
    }

    public static String nameOf(Object provider) {
        return provider.getClass().getName();
    }

    /** The failure and its cause, since a ServiceLoader's own message names the provider but not the reason. */
    public static String describe(Throwable failure) {
        return failure.getCause() == null ? failure.toString() : failure + ", caused by " + failure.getCause();
    }

    private void addAll(Iterator<T> found) {
        while (failures.size() < MOST_FAILURES) {
            try {
                if (!found.hasNext()) {
                    return;
                }
                loaded.add(found.next());
            } catch (RuntimeException | Error failure) {
                failures.add(failure);
            }
        }
    }
}
