package dev.kyjvm.internal.call;

import dev.kyjvm.CallState;
import dev.kyjvm.http.Request;
import org.jspecify.annotations.Nullable;

/** Names one call as it starts: by headers, which dedupe looks past, or by a trace. */
public interface CallTagger {
    /** Stamps run in this order, whatever the order of installation. */
    enum Kind {
        TRACE,
        REQUEST_ID,
        IDEMPOTENCY_KEY
    }

    /** Runs on the caller's thread, to take along what lives in its thread-locals. */
    default @Nullable Object capture() {
        return null;
    }

    Request apply(Request request, CallState call, @Nullable Object captured);
}
