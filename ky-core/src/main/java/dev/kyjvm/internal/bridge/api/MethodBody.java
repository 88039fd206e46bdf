package dev.kyjvm.internal.bridge.api;

import dev.kyjvm.KyClient;
import dev.kyjvm.Options;
import org.jspecify.annotations.Nullable;

/** What one method of an interface does when it is called. */
interface MethodBody {
    @Nullable
    Object run(Object proxy, KyClient client, @Nullable Object[] arguments) throws Throwable;

    /** Throws an IllegalArgumentException if the method cannot work on a client with these options. */
    default void checkAgainst(Options client) {}
}
