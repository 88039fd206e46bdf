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
         * Gives up this request's own fetch for that of an exchange which began earlier. The reply will be as old as
         * that exchange, and so must take its place in the order. False, and no change, if the request must not share
         * it.
         */
        public boolean tryJoin(@Nullable Fetch earlier) {
            synchronized (Fetches.this) {
                Fetch own = fetch;
                if (earlier != null && earlier.isInvalidated()) {
                    return false;
                }
                if (own == null || own == earlier) {
                    return true;
                }
                if (earlier == null) {
                    // The exchange has no place in the order, so its reply could not be stored.
                    return false;
                }
                if (!earlier.isForSameEntryAs(own)) {
                    end();
                    return true;
                }
                if (earlier.claims == 0) {
                    return false;
                }
                end();
                earlier.claims++;
                fetch = earlier;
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
