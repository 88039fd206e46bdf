package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.plugin.cache.CacheStore;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** The fetches that one cache has in flight, by the calls that wait for them. */
public final class Fetches {
    private final CacheStore store;
    private final ReplyOrder order = new ReplyOrder();
    private final IdentityHashMap<Object, Fetch> byCall = new IdentityHashMap<>();

    Fetches(CacheStore store) {
        this.store = store;
    }

    public synchronized Fetch begin(Object call, String resource, String variant) {
        Fetch fetch = new Fetch(store, order, resource, variant);
        byCall.put(call, fetch);
        return fetch;
    }

    /** Null for a call that will store nothing. */
    public synchronized @Nullable Fetch of(Object call) {
        return byCall.get(call);
    }

    /**
     * Whether the call may wait for an exchange that began earlier, under that fetch. If so, the call gives up its own
     * fetch: the reply is as old as the exchange, and must take that place in the order.
     */
    public synchronized boolean join(Object call, @Nullable Fetch earlier) {
        Fetch own = byCall.get(call);
        if (earlier == null || earlier.turn.invalidated) {
            return earlier == null && own == null;
        }
        if (own == null) {
            return true;
        }
        boolean isSameEntry = earlier.order.equals(order)
                && earlier.turn.resource.equals(own.turn.resource)
                && earlier.turn.variant.equals(own.turn.variant);
        if (isSameEntry && earlier.calls == 0) {
            return false;
        }
        end(call);
        if (isSameEntry) {
            earlier.calls++;
            byCall.put(call, earlier);
        }
        return true;
    }

    public void end(Object call) {
        Fetch fetch;
        synchronized (this) {
            fetch = byCall.remove(call);
            if (fetch == null || --fetch.calls > 0) {
                return;
            }
        }
        fetch.end();
    }

    void invalidate(String resource) {
        order.invalidate(resource);
    }
}
