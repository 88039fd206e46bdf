package dev.kyjvm;

/** How a call uses the cache, if there is one. */
public enum CacheMode {
    /** By the rules of HTTP. */
    DEFAULT,
    /** Neither reads nor stores. */
    BYPASS,
    /** Goes to the server, and stores its reply. */
    REFRESH,
    /** Takes a stored reply, however old. */
    FORCE_CACHE,
    /** Takes a stored reply, however old, and answers 504 if there is none. */
    ONLY_IF_CACHED
}
