package dev.kyjvm.internal.call;

import dev.kyjvm.CallState;
import dev.kyjvm.Key;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.options.Settings;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Names one call as it starts: by headers, which dedupe looks past, or by a trace. */
public interface CallTagger {
    Key<Map<Kind, CallTagger>> KEY = Key.of("taggers", Collections.emptyMap());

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

    static void register(Settings settings, Kind kind, CallTagger tagger) {
        Map<Kind, CallTagger> taggers = new java.util.TreeMap<>(settings.get(KEY));
        taggers.put(kind, tagger);
        settings.set(KEY, taggers);
    }
}
