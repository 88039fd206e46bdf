package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.retry.RetryRules
import dev.kyjvm.internal.retry.ServerWait

/** Makes attempts until one succeeds or the policy gives up. A hook's [firstAnswer] stands in for the first. */
internal suspend fun RunningCall.retrying(firstAnswer: Response?, send: suspend () -> Response): Response {
    val rules = RetryRules.of(settings.retry)
    var answer = firstAnswer
    var lastResponse: Response? = null
    while (true) {
        var forced: ForcedRetry? = null
        val failure = try {
            val (response, retry) = runResponseHooks(answer ?: send())
            lastResponse = response
            forced = retry
            checkStatus(response)
            if (retry == null) return response
            KyException("an afterResponse hook asked for a retry; the retry limit bounds those", this, null)
        } catch (error: KyException) {
            if (!owns(error)) throw error
            error
        }
        val wait = when {
            forced != null -> rules.waitAfterForced(failure, forced.delay)
            answer == null -> rules.waitAfter(failure)
            else -> null
        }
        scheduler.sleep(wait ?: throw failure)
        nextAttempt(failure)
        val outcome = runRequestHooks(HookKind.BEFORE_RETRY)
        if (outcome is Stop) {
            stopped = true
            return lastResponse?.takeUnless { readsBody } ?: throw failure
        }
        answer = outcome as? Response
    }
}

internal fun RunningCall.checkStatus(response: Response): Response {
    if (!settings.throwsOn(response.status())) return response
    throw HttpStatusException(response, ServerWait.of(response.headers()::get, settings.clock.instant()), this)
}
