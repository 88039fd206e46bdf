package dev.kyjvm;

/**
 * Observes calls, for logs and metrics. Override the events that you need, and add the listener with
 * {@link Options.Builder#listener}.
 *
 * <pre>{@code
 * api.extend(o -> o.listener(new CallListener() {
 *     @Override
 *     public void onRetry(CallEvent.Retry event) {
 *         System.out.println(event.error().getMessage() + "; again in " + event.delay());
 *     }
 * }));
 * }</pre>
 *
 * <p>A call that starts ends in exactly one of {@link #onSuccess}, {@link #onError} and {@link #onCancel}. A call whose
 * input is refused has no events.
 *
 * <p>The methods run in the caller's context, and the call waits for them, so they should be quick. An exception from
 * one is logged and does not fail the call. A listener serves many calls at once, so it must be thread-safe.
 */
public interface CallListener {
    /** The request has been built. The {@code beforeRequest} hooks run next. */
    default void onStart(CallEvent event) {}

    /** An attempt has ended, with a response of any status or with an error. Each retry is another attempt. */
    default void onAttempt(CallEvent.Attempt event) {}

    /** An attempt has failed and will be repeated. This runs before the wait. */
    default void onRetry(CallEvent.Retry event) {}

    /** With {@link TypeCheck#REPORT}: a reply, or an item of a stream, does not fit its type. */
    default void onViolations(CallEvent.Violations event) {}

    /** The call has ended without an exception. */
    default void onSuccess(CallEvent.Success event) {}

    /**
     * The call has failed, and no retry follows. This also runs when a response is read after its call has succeeded
     * and that read fails: see {@link CallEvent.Failure#afterSuccess}.
     */
    default void onError(CallEvent.Failure event) {}

    /** The call was cancelled. Leaving a stream before its end counts as a cancellation. */
    default void onCancel(CallEvent event) {}
}
