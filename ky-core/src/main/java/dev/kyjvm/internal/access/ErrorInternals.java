package dev.kyjvm.internal.access;

import dev.kyjvm.KyException;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Adds to an error's message what is learnt only after the error was made. Its type stays, for the caller's catch. */
public final class ErrorInternals {
    private static @Nullable BiConsumer<KyException, String> setter;

    private ErrorInternals() {}

    /** Called as KyException loads, which keeps this out of its API. */
    public static void install(BiConsumer<KyException, String> set) {
        setter = set;
    }

    public static KyException appendToMessage(KyException error, String remark) {
        Objects.requireNonNull(setter).accept(error, remark);
        return error;
    }
}
