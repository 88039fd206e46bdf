package dev.kyjvm.internal.call;

import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Marks the calls that a stage makes for its own purpose, such as to get a token. The stage lets those pass, where it
 * would otherwise wait for itself.
 */
public final class StageMarks {
    /** The marks of a call that starts on this thread. */
    public static final ThreadLocal<@Nullable Set<?>> CURRENT = new ThreadLocal<>();

    private StageMarks() {}

    public static @Nullable Object during(Set<?> marks, Supplier<?> work) {
        Set<?> outer = CURRENT.get();
        CURRENT.set(marks);
        try {
            return work.get();
        } finally {
            CURRENT.set(outer);
        }
    }
}
