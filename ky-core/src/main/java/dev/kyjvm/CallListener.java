package dev.kyjvm;

/**
 * Follows calls. A call that starts ends in exactly one of success, error and cancel. The methods run in the caller's
 * context and hold the call up, so they should be quick; their exceptions are logged, and break no call.
 */
public interface CallListener {
    /** The request is made, and the {@code beforeRequest} hooks are next. */
    default void onStart(CallEvent event) {}

    default void onAttempt(CallEvent.Attempt event) {}

    default void onRetry(CallEvent.Retry event) {}

    /** With {@link TypeCheck#REPORT}: a reply, or an item of a stream, does not fit its type. */
    default void onViolations(CallEvent.Violations event) {}

    default void onSuccess(CallEvent.Success event) {}

    default void onError(CallEvent.Failure event) {}

    default void onCancel(CallEvent event) {}
}
