package dev.kyjvm.internal.pipeline

import dev.kyjvm.CallEvent
import dev.kyjvm.CallListener
import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallTagger
import dev.kyjvm.internal.call.Listeners
import dev.kyjvm.internal.feature.retry.RetrySettings
import dev.kyjvm.internal.options.CallSettings
import java.time.Duration
import java.time.Instant
import java.util.concurrent.CancellationException

/** Tells the listeners how a call that has started ends. */
internal inline fun <T> RunningCall.observed(block: () -> T): T =
    runCatching(block).also { if (startedAt != null) tellEnd(it.exceptionOrNull()) }.getOrThrow()

internal fun RunningCall.tellEnd(failure: Throwable?) {
    val response = response()
    when {
        failure is CancellationException -> tell { onCancel(it) }
        failure != null -> tell { onError(it.failure(failure, afterSuccess = false)) }
        response != null -> tell { onSuccess(it.success(response)) }
    }
}

internal suspend fun RunningCall.stampAndStart() {
    if (settings[CallSettings.LISTENERS].isNotEmpty()) startedAt = settings[CallSettings.CLOCK].instant()
    try {
        for ((kind, stamp) in settings[CallTagger.KEY]) {
            val before = request()
            val after = stamp.apply(before, this, caller.take(kind, stamp))
            stamped =
                stamped + after.headers().names().filter { after.headers().values(it) != before.headers().values(it) }
            replaceRequest(after)
        }
    } finally {
        if (startedAt != null) runListeners { tell { onStart(it) } }
    }
    settings[RetrySettings.BUDGET]?.earn(request())
}

internal suspend inline fun RunningCall.observedAttempt(request: Request, crossinline send: suspend () -> Response) =
    if (startedAt == null) send() else timedAttempt(request) { send() }

internal suspend fun RunningCall.timedAttempt(request: Request, send: suspend () -> Response): Response {
    val start = settings[CallSettings.CLOCK].instant()
    suspend fun ended(response: Response?, failure: KyException?) =
        runListeners { tell { onAttempt(it.attempt(request, since(start), response, failure)) } }
    try {
        return send().also { ended(it, null) }
    } catch (failure: KyException) {
        ended(null, failure)
        throw failure
    }
}

internal fun RunningCall.tell(event: CallListener.(CallEvent) -> Unit) {
    val moment = moment(this, since(startedAt ?: return))
    Listeners.tell(settings[CallSettings.LISTENERS]) { it.event(moment) }
}

private fun RunningCall.since(start: Instant) =
    Duration.between(start, settings[CallSettings.CLOCK].instant()).coerceAtLeast(Duration.ZERO)
