package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ErrorInternals
import dev.kyjvm.internal.feature.retry.RetryRules
import dev.kyjvm.internal.feature.retry.RetrySettings
import dev.kyjvm.internal.format.time.ServerWait
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.Hooks

private const val NO_BUDGET = "; it is not retried, since the retry budget is spent"
private const val ONE_SHOT = "; it is not retried, since its body is one-shot: use Body.of(Path) or Body.ofStreams"

/**
 * Makes attempts until one succeeds or the policy gives up. A hook's [firstAnswer] stands in for the first, and so does
 * a [firstFailure] that a stream met after the loop had ended.
 */
internal suspend fun RunningCall.retrying(
    firstAnswer: Response? = null,
    firstFailure: KyException? = null,
    send: suspend () -> Response,
): Response {
    val rules = RetryRules.of(settings[RetrySettings.POLICY])
    var answer = firstAnswer
    var earlier = firstFailure
    var lastResponse: Response? = null
    while (true) {
        var forced: ForcedRetry? = null
        val failure = earlier ?: try {
            val received = (answer ?: send()).also(::answeredBy)
            val (response, retry) =
                if (settings[Hooks.KEY].of(
                        HookKind.AFTER_RESPONSE,
                    ).isEmpty()
                ) {
                    received to null
                } else {
                    runResponseHooks(received)
                }
            lastResponse = response
            forced = retry
            checkStatus(response)
            if (retry == null) return response
            KyException("an afterResponse hook asked for a retry; the retry limit bounds those", this, null)
        } catch (error: KyException) {
            if (!owns(error)) throw error
            error
        }
        earlier = null
        closeBodies()
        val wait = when {
            forced != null -> rules.waitAfterForced(failure, forced.delay)
            answer == null && !answeredFinally -> rules.waitAfter(failure, settings[RetrySettings.IDEMPOTENCY_HEADER])
            else -> null
        } ?: throw failure
        // A beforeRetry hook may yet bring a new body.
        if (settings[Hooks.KEY].of(HookKind.BEFORE_RETRY).isEmpty()) requireUnspentBody(failure)
        if (forced == null &&
            settings[RetrySettings.BUDGET]?.trySpend(request()) == false
        ) {
            throw ErrorInternals.appendToMessage(failure, NO_BUDGET)
        }
        runListeners { tell { onRetry(it.retry(failure, wait)) } }
        scheduler.sleep(wait)
        nextAttempt(failure)
        val outcome = runRequestHooks(HookKind.BEFORE_RETRY)
        if (outcome is Stop) {
            stopped = true
            return lastResponse?.takeUnless { readsBody } ?: throw failure
        }
        answer = outcome as? Response
        if (answer == null) requireUnspentBody(failure)
    }
}

/** Reads a streamed response. Where its body breaks and [mayRetry] allows it, the call's retries go on. */
internal suspend fun <T> RunningCall.readRetrying(mayRetry: () -> Boolean, read: suspend (Response) -> T): T {
    var response = onceACall()
    while (true) {
        try {
            return read(response)
        } catch (error: KyException) {
            if (!isBreak(error) || !mayRetry()) throw error
            response = retrying(firstFailure = error) { onceAnAttempt() }
        }
    }
}

internal fun RunningCall.isBreak(error: KyException): Boolean =
    owns(error) && (error is NetworkException || error is RequestTimeoutException)

internal fun RunningCall.requireUnspentBody(failure: KyException) {
    if (request().body()?.spent() == true) throw ErrorInternals.appendToMessage(failure, ONE_SHOT)
}

internal fun RunningCall.checkStatus(response: Response): Response =
    if (options().throwsOn(response.status())) throw statusError(response) else response

internal fun RunningCall.statusError(response: Response): HttpStatusException {
    val error =
        HttpStatusException(response, ServerWait.of(response.headers(), settings[CallSettings.CLOCK].instant()), this)
    if (response.status() == 404) notFoundHint()?.let { ErrorInternals.appendToMessage(error, it) }
    return error
}
