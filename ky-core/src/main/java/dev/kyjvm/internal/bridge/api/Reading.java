package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.internal.bridge.CallDraft;
import org.jspecify.annotations.Nullable;

/** Makes something of a call that is ready to be sent, and of the arguments that it was made from. */
@FunctionalInterface
public interface Reading<T extends @Nullable Object> {
    T of(CallDraft draft, @Nullable Object[] arguments);
}
