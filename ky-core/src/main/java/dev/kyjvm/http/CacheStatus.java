package dev.kyjvm.http;

/** What the cache did for a response, as {@link Response#cacheStatus} reports it. */
public enum CacheStatus {
    /** The client has no cache, or the call did not use it. */
    NONE,
    /** The cache had no stored reply that it could use. */
    MISS,
    /** A stored reply was fresh, so the server was not asked. */
    HIT,
    /** The server confirmed that the stored reply is still valid. */
    REVALIDATED,
    /** A stored reply was used although it is no longer fresh, as under stale-while-revalidate or stale-if-error. */
    STALE
}
