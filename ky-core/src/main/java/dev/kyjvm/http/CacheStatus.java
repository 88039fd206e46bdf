package dev.kyjvm.http;

/** What the cache did for a response. */
public enum CacheStatus {
    /** There is no cache, or the call passed it by. */
    NONE,
    MISS,
    /** Stored and fresh. */
    HIT,
    /** Stored, and confirmed by the server. */
    REVALIDATED,
    /** Stored, and past its freshness. */
    STALE
}
