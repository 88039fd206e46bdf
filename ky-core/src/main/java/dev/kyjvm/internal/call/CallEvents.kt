package dev.kyjvm.internal.call

import dev.kyjvm.CallEvent
import dev.kyjvm.CallListener
import dev.kyjvm.CallState
import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.coroutines.runListeners
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.json.Violation
import java.time.Duration
import java.time.Instant
import java.util.concurrent.CancellationException

/** Tells a call's listeners what happens, from the moment that this is made. Their failures never reach the call. */
internal class CallEvents(private val call: CallContext) {
    private val startedAt = call.now()

    suspend fun started() = runListeners { tell { onStart(it) } }

    suspend fun attemptEnded(request: Request, start: Instant, response: Response?, error: KyException?) =
        runListeners { tell { onAttempt(AttemptEvent(it, request, since(start), response, error)) } }

    suspend fun retrying(error: KyException, delay: Duration) =
        runListeners { tell { onRetry(RetryEvent(it, error, delay)) } }

    fun foundViolations(violations: List<Violation>, response: Response) =
        tell { onViolations(ViolationsEvent(it, violations, response)) }

    fun ended(failure: Throwable?) {
        val response = call.response()
        when {
            failure is CancellationException -> tell { onCancel(it) }
            failure != null -> tell { onError(FailureEvent(it, failure, afterSuccess = false)) }
            response != null -> tell { onSuccess(SuccessEvent(it, response)) }
        }
    }

    fun failedAfterSuccess(error: KyException) = tell { onError(FailureEvent(it, error, afterSuccess = true)) }

    private fun tell(event: CallListener.(CallEvent) -> Unit) {
        val moment = Moment(call, since(startedAt))
        Listeners.tell(call.options[CallSettings.LISTENERS]) { it.event(moment) }
    }

    private fun since(start: Instant) = Duration.between(start, call.now()).coerceAtLeast(Duration.ZERO)
}

private class Moment(private val call: CallState, private val elapsed: Duration) : CallEvent {
    override fun call() = call

    override fun elapsed() = elapsed
}

private class AttemptEvent(
    moment: CallEvent,
    private val request: Request,
    private val duration: Duration,
    private val response: Response?,
    private val error: KyException?,
) : CallEvent.Attempt,
    CallEvent by moment {
    override fun request() = request

    override fun duration() = duration

    override fun response() = response

    override fun error() = error
}

private class RetryEvent(moment: CallEvent, private val error: KyException, private val delay: Duration) :
    CallEvent.Retry,
    CallEvent by moment {
    override fun error() = error

    override fun delay() = delay
}

private class ViolationsEvent(
    moment: CallEvent,
    private val violations: List<Violation>,
    private val response: Response,
) : CallEvent.Violations,
    CallEvent by moment {
    override fun violations() = violations

    override fun response() = response
}

private class SuccessEvent(moment: CallEvent, private val response: Response) :
    CallEvent.Success,
    CallEvent by moment {
    override fun response() = response
}

private class FailureEvent(moment: CallEvent, private val error: Throwable, private val afterSuccess: Boolean) :
    CallEvent.Failure,
    CallEvent by moment {
    override fun error() = error

    override fun afterSuccess() = afterSuccess
}
