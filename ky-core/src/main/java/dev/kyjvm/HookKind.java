package dev.kyjvm;

/** The places where user code joins a call. */
public enum HookKind {
    INIT,
    BEFORE_REQUEST,
    CALL_INTERCEPTOR,
    BEFORE_RETRY,
    AFTER_RESPONSE,
    HOP_INTERCEPTOR,
    BEFORE_STREAM,
    TRANSFORM_CHUNK,
    BEFORE_PARSE,
    AFTER_PARSE,
    BEFORE_ERROR,
    ON_FINALLY
}
