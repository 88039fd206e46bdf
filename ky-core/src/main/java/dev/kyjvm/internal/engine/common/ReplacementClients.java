package dev.kyjvm.internal.engine.common;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.collections.Recent;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Clients that serve one origin in place of the usual client. Neither OkHttp nor the JDK can be told to avoid a
 * connection, but a new client opens its own, while the calls on the old connection go on.
 */
public final class ReplacementClients<C> {
    private final Recent<List<?>, C> byOrigin;
    private volatile boolean hasAny;

    public ReplacementClients(int capacity) {
        byOrigin = new Recent<>(capacity);
    }

    public C clientFor(C usual, Url url) {
        C replacement = hasAny ? byOrigin.get(keyOf(usual, url)) : null;
        return replacement == null ? usual : replacement;
    }

    /** Does nothing if the failed client has been replaced already, since many calls report one dead connection. */
    public synchronized void replace(C usual, Url url, C failed, Supplier<C> fresh) {
        if (clientFor(usual, url).equals(failed)) {
            byOrigin.put(keyOf(usual, url), fresh.get());
            hasAny = true;
        }
    }

    public void clear() {
        byOrigin.clear();
    }

    private List<?> keyOf(C usual, Url url) {
        return Arrays.asList(usual, url.origin());
    }
}
