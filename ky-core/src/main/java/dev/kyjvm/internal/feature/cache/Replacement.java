package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.http.Request;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Where a stored entry is worth more than the reply that would replace it. */
public final class Replacement {
    private Replacement() {}

    /** A server's failure says nothing of the resource, and any later call may ask for stale-if-error. */
    public static boolean outranks(CacheEntry stored, CacheEntry reply, Request request) {
        return stored.status < 500 && (reply.status >= 500 || (stored.suits(request) && isOlderCopy(reply, stored)));
    }

    /**
     * Whether the entry answers a request that was sent after this one. The clocks of two machines may differ, so they
     * decide only for an entry other than the one that was found before the request.
     */
    public static boolean hasOvertaken(CacheEntry stored, @Nullable CacheEntry foundBefore, long requestedAt) {
        boolean isNew = foundBefore == null || foundBefore.requestedAt != stored.requestedAt;
        return isNew && stored.requestedAt > requestedAt;
    }

    /** A cache on the way may hold an older reply. Date alone cannot show that, as servers' clocks differ too. */
    private static boolean isOlderCopy(CacheEntry reply, CacheEntry stored) {
        Instant date = reply.date();
        Instant storedDate = stored.date();
        return date != null
                && storedDate != null
                && date.isBefore(storedDate)
                && reply.statedAge() > 0
                && reply.receivedAt - reply.statedAge() < stored.receivedAt - Math.max(0, stored.statedAge());
    }
}
