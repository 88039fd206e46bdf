package dev.kyjvm;

/** The places where user code joins a call. */
public enum HookKind {
    INIT,
    BEFORE_REQUEST,
    INTERCEPT_CALL,
    BEFORE_RETRY,
    AFTER_RESPONSE,
    INTERCEPT_HOP,
    BEFORE_STREAM,
    TRANSFORM_CHUNK,
    BEFORE_PARSE,
    AFTER_PARSE,
    BEFORE_ERROR,
    ON_FINALLY
}
