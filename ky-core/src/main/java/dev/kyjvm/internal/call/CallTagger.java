package dev.kyjvm.internal.call;

import dev.kyjvm.CallState;
import dev.kyjvm.Key;
import dev.kyjvm.Options;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.options.Layers;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tags a call once, as it starts: with a request id, an idempotency key or a trace. The headers that it sets name this
 * one call, so the cache and dedupe ignore them when they compare requests.
 */
public interface CallTagger {
    /** The setting that holds a call's taggers. */
    Key<Map<Kind, CallTagger>> ALL = Key.of("taggers", Collections.emptyMap());

    /** The attribute that holds the names of the headers which the taggers have set. */
    Key<Set<String>> TAGGED_HEADERS = Key.of("tagged headers", Collections.emptySet());

    /** A call has at most one tagger of each kind. They run in this order, whatever the order of {@code use}. */
    enum Kind {
        TRACE,
        REQUEST_ID,
        IDEMPOTENCY_KEY
    }

    static void register(Options.Builder options, Kind kind, CallTagger tagger) {
        Layers.of(options)
                .edit(s -> s.update(ALL, earlier -> {
                    Map<Kind, CallTagger> taggers = new EnumMap<>(Kind.class);
                    taggers.putAll(earlier);
                    taggers.put(kind, tagger);
                    return taggers;
                }));
    }

    /** Runs on the caller's thread, to take along what lives in its thread-locals. */
    @Nullable
    Object capture();

    Request apply(Request request, CallState call, @Nullable Object captured);
}
