package dev.kyjvm;

/** The points at which your code can join a call. {@code removeHooks(kind)} removes all hooks of one kind. */
public enum HookKind {
    /** Edits the call's options, once, before its request is built. */
    INIT,
    /** Changes or answers the request, once for each call. */
    BEFORE_REQUEST,
    /** Wraps all the attempts of a call. */
    INTERCEPT_CALL,
    /** Runs after the wait before each retry. It can change the request, answer it, or stop the call. */
    BEFORE_RETRY,
    /** Sees the response of each attempt before its status is checked. It can replace it or ask for a retry. */
    AFTER_RESPONSE,
    /** Wraps each request on the wire, including each redirect that is followed. */
    INTERCEPT_HOP,
    /** Wraps the decompressed bytes of a stream before they are cut into items. */
    BEFORE_STREAM,
    /** Maps or drops each item of a stream. */
    TRANSFORM_CHUNK,
    /** Maps a JSON body before it is bound to its type. */
    BEFORE_PARSE,
    /** Maps a value after it has been bound and validated. */
    AFTER_PARSE,
    /** Sees the {@link KyException} that ends a call, and can replace it. */
    BEFORE_ERROR,
    /** Runs exactly once at the end of a call, also after a failure or a cancellation. */
    ON_FINALLY
}
