package dev.kyjvm.internal.feature.retry

import dev.kyjvm.HookKind
import dev.kyjvm.KyException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ErrorInternals
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.ForcedRetry
import dev.kyjvm.internal.call.Stop
import dev.kyjvm.internal.call.checkStatus
import dev.kyjvm.internal.call.metadata
import dev.kyjvm.internal.call.requireUnspentBody
import dev.kyjvm.internal.call.runRequestHooks
import dev.kyjvm.internal.call.runResponseHooks
import dev.kyjvm.internal.coroutines.sleep
import java.time.Duration

private const val NO_BUDGET = "; it is not retried, since the retry budget is spent"

/** Makes attempts through the chain until one succeeds, or until the policy or a hook gives up. */
internal class RetryLoop(private val chain: Chain) {
    private val call = chain.call
    private var lastResponse: Response? = null

    private class FailedAttempt(
        val error: KyException,
        /** Set where an afterResponse hook has asked for the retry. */
        val forced: ForcedRetry? = null,
        /** A hook or stage has answered, and would answer alike again. */
        val isFinal: Boolean = false,
    )

    /** A hook's answer stands in for the first attempt. */
    suspend fun start(hooksAnswer: Response? = null): Response {
        call.firstAttemptBegins()
        val failed = attempt(hooksAnswer)
        return if (failed == null) checkNotNull(lastResponse) else retry(failed)
    }

    /** Goes on after a stream has failed, when the loop had ended already. */
    suspend fun resume(error: KyException): Response = retry(FailedAttempt(error))

    private suspend fun retry(first: FailedAttempt): Response {
        var failed: FailedAttempt? = first
        while (failed != null) {
            val error = failed.error
            call.attemptFailed(error)
            call.openBodies.closeAll()
            val wait = grantedWait(failed)
            call.events?.retrying(error, wait)
            call.scheduler().sleep(wait)
            call.nextAttempt(error, wait)

            val outcome = call.runRequestHooks(HookKind.BEFORE_RETRY)
            if (outcome is Stop) return stop(error)
            if (outcome !is Response) call.requireUnspentBody(error)
            failed = attempt(outcome as? Response)
        }
        return checkNotNull(lastResponse)
    }

    /** Sends the request unless a hook has answered, then runs the afterResponse hooks. Null means success. */
    private suspend fun attempt(hooksAnswer: Response?): FailedAttempt? {
        var received: Response? = null
        var forced: ForcedRetry? = null
        val error = try {
            received = hooksAnswer ?: chain.proceed(call.request())
            call.attempt.response = received
            if (call.hooks.has(HookKind.AFTER_RESPONSE)) {
                call.attemptAnswered(received, hasEnded = false)
                forced = call.runResponseHooks()
            }
            val response = checkNotNull(call.attempt.response)
            call.attemptAnswered(response, hasEnded = !response.streamed())
            lastResponse = response
            call.checkStatus(response)
            if (forced == null) return null
            KyException("an afterResponse hook asked for a retry; the retry limit bounds those", call, null)
        } catch (error: KyException) {
            if (!call.owns(error)) throw error
            error
        }
        return FailedAttempt(error, forced, isFinal = hooksAnswer != null || received?.metadata?.isFinal == true)
    }

    /** The wait before the next attempt. Where there is to be none, it throws the attempt's error. */
    private suspend fun grantedWait(failed: FailedAttempt): Duration {
        val rules = RetryRules.of(call.options.retry())
        val wait = when {
            failed.forced != null -> rules.waitAfterForced(failed.error, failed.forced.delay)
            failed.isFinal -> null
            else -> waitByPolicy(rules, failed.error)
        }
        if (wait == null) throw failed.error
        // A beforeRetry hook may yet bring a new body.
        if (!call.hooks.has(HookKind.BEFORE_RETRY)) call.requireUnspentBody(failed.error)
        val budget = call.options[RetrySettings.BUDGET]
        if (failed.forced == null && budget != null && !budget.trySpend(call.request())) {
            throw ErrorInternals.appendToMessage(failed.error, NO_BUDGET)
        }
        return wait
    }

    private suspend fun waitByPolicy(rules: RetryRules, error: KyException): Duration? {
        val sentNothing = call.attempt.sentNothing
        if (!rules.allowsRetry(error, sentNothing, call.options[RetrySettings.IDEMPOTENCY_HEADER])) return null
        return rules.waitAfter(error, sentNothing, call.askShouldRetry(error))
    }

    /** After stop(), a caller who asked for the response gets the last one. One who reads its body gets the error. */
    private fun stop(error: KyException): Response {
        call.attempt.isCalledOff = true
        val response = lastResponse
        if (response == null || call.consumer.readsBody) throw error
        call.attempt.response = response
        return response
    }
}
