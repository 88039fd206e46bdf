package dev.kyjvm.internal.observe;

import dev.kyjvm.CallState;
import dev.kyjvm.http.Request;
import org.jspecify.annotations.Nullable;

/** Adds to each call's request the headers that name that one call. Dedupe looks past them. */
public interface Stamp {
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
