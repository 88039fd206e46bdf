package dev.kyjvm;

/** How a call uses the cache. It has an effect only on a client with the {@code Cache} plugin. */
public enum CacheMode {
    /** Follows the caching rules of HTTP. This is the default. */
    DEFAULT,
    /** Neither reads from the cache nor stores the reply. */
    BYPASS,
    /** Always asks the server, and stores its reply. */
    REFRESH,
    /** Takes a stored reply, however old it is. The server is asked only if none is stored. */
    FORCE_CACHE,
    /** Takes a stored reply, however old it is. If none is stored, the reply is a 504 and nothing is sent. */
    ONLY_IF_CACHED
}
