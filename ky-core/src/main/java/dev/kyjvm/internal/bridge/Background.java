package dev.kyjvm.internal.bridge;

import dev.kyjvm.internal.context.CallerContext;
import java.util.concurrent.Executor;

/** Lends the library's worker threads to the outer modules. */
public final class Background {
    private Background() {}

    /** Its tasks run in the context of the call that this thread is working for. */
    public static Executor executor() {
        return CallerContext.current().workers();
    }
}
