package dev.kyjvm.internal.bridge.api;

import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Puts one argument into a request. */
@FunctionalInterface
interface Binder {
    void bind(@Nullable Object value, RequestDraft request);

    /** A binder that leaves null out. */
    static Binder ifPresent(BiConsumer<Object, RequestDraft> action) {
        return (value, request) -> {
            if (value != null) {
                action.accept(value, request);
            }
        };
    }

    /** A binder for a map, which gives each entry to the binder of its name. */
    static Binder ofEntries(Function<String, Binder> byName) {
        return ifPresent((entries, request) -> ((Map<?, ?>) entries)
                .forEach((key, value) -> byName.apply(Values.keyOf(key)).bind(value, request)));
    }
}
