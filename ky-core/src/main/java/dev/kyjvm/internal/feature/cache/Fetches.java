package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.Key;
import dev.kyjvm.plugin.cache.CacheStore;
import org.jspecify.annotations.Nullable;

/** The fetches that one cache has in flight, and the requests that wait for them. */
public final class Fetches {
    private final CacheStore store;
    private final ReplyOrder order = new ReplyOrder();

    Fetches(CacheStore store) {
        this.store = store;
    }

    synchronized Claim begin(String resource, String variant) {
        return new Claim(new Fetch(store, order, resource, variant));
    }

    void invalidate(String resource) {
        order.invalidate(resource);
    }

    /** One request's share in a fetch. It begins with a fetch of its own, and may join an earlier one instead. */
    public final class Claim {
        /** The cache hands the claim to the stages after it under this key. */
        public static final Key<@Nullable Claim> KEY = Key.of("cache claim");

        private volatile @Nullable Fetch fetch;

        private Claim(Fetch fetch) {
            this.fetch = fetch;
        }

        /** Null where this request will store nothing. */
        public @Nullable Fetch fetch() {
            return fetch;
        }

        /**
         * Whether the request may wait for an exchange that began earlier, under that fetch. If so, it gives up its own
         * fetch: the reply is as old as the exchange, and must take that place in the order.
         */
        public boolean join(@Nullable Fetch earlier) {
            synchronized (Fetches.this) {
                Fetch own = fetch;
                if (own == null) {
                    return earlier == null || !earlier.isInvalidated();
                }
                if (earlier == null || earlier.isInvalidated()) {
                    return false;
                }
                boolean isSameEntry = earlier.isForSameEntryAs(own);
                if (isSameEntry && earlier.claims == 0) {
                    return false;
                }
                end();
                if (isSameEntry) {
                    earlier.claims++;
                    fetch = earlier;
                }
                return true;
            }
        }

        void end() {
            Fetch ended;
            synchronized (Fetches.this) {
                ended = fetch;
                fetch = null;
                if (ended == null || --ended.claims > 0) {
                    return;
                }
            }
            ended.end();
        }
    }
}
