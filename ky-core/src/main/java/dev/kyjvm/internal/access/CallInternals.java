package dev.kyjvm.internal.access;

import dev.kyjvm.CallState;
import dev.kyjvm.Key;
import dev.kyjvm.http.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an error needs to know of its call, and users cannot ask. */
public interface CallInternals {
    /** An attribute, so that it is also found through a CallState that forwards to the call. */
    Key<@Nullable CallInternals> KEY = Key.of("internals of the call");

    /** Null for a CallState that is not the library's. */
    static @Nullable CallInternals of(CallState call) {
        return call.attribute(KEY);
    }

    AttemptLog attemptLog();

    /** The latest requests that went out, with all that stages, cookies, interceptors and redirects have added. */
    List<Request> sentRequests();
}
