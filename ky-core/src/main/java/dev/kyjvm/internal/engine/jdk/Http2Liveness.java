package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.engine.common.Liveness;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reports to the {@link Liveness} of an origin's HTTP/2 connection, for as long as an exchange may be on it. */
@BeyondAndroid26
final class Http2Liveness {
    /** Null on plain HTTP, which never shares a connection. */
    private final Liveness.@Nullable Waiter waiter;

    private volatile boolean mayBeHttp2;

    Http2Liveness(Liveness.@Nullable Waiter waiter) {
        this.waiter = waiter;
    }

    void setMayBeHttp2(boolean mayBeHttp2) {
        this.mayBeHttp2 = mayBeHttp2;
    }

    void report(Consumer<Liveness.Waiter> event) {
        if (waiter != null && mayBeHttp2) {
            event.accept(waiter);
        }
    }
}
