package dev.kyjvm.internal.feature.retry

import dev.kyjvm.HookKind
import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallChain
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.CallStage
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.isOutage
import dev.kyjvm.internal.call.runRequestHooks
import kotlin.coroutines.resume

/**
 * Repeats the rest of the chain as the retry policy says. Each response passes the afterResponse hooks and the status
 * check, and each retry the beforeRetry hooks. A one-shot body is never sent twice, and an error of another call is
 * never retried. A call interceptor that proceeds again gets a new loop, from attempt 1.
 */
internal object RetryStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        // Without call interceptors, the first attempt stands ready with this request.
        if (chain.call.hooks.has(HookKind.INTERCEPT_CALL)) chain.call.startOver(request)
        return RetryLoop(chain).start()
    }
}

/**
 * Runs the beforeRequest hooks. An answer from one of them counts as the first attempt: it passes the afterResponse
 * hooks and the status check, and is retried only where such a hook forces that.
 */
internal object BeforeRequestStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val outcome = chain.call.runRequestHooks(HookKind.BEFORE_REQUEST)
        if (outcome !is Response) return chain.proceed(chain.call.request())
        // A forced retry goes to the network, so it must pass the call interceptors. They run inside this loop.
        return RetryLoop(chain.without(RetryStage)).start(outcome)
    }
}

/** Each call earns its share of a retry once, however many attempts it makes. */
internal object RetryBudgetStage : CallStage() {
    override fun appliesTo(call: CallContext) = call.options[RetrySettings.BUDGET] != null

    override suspend fun intercept(call: CallContext, chain: CallChain): Any? {
        call.options[RetrySettings.BUDGET]?.earn(call.request())
        return chain.proceed()
    }
}

/**
 * Sends the call's request, and reads its streamed response. If the body breaks and [mayRetry] agrees, retries go on.
 */
internal suspend fun <T> Chain.readRetrying(mayRetry: () -> Boolean, read: suspend (Response) -> T): T {
    var response = proceed(call.request())
    while (true) {
        try {
            return read(response)
        } catch (error: KyException) {
            if (!call.isOutage(error) || !mayRetry()) throw error
            response = RetryLoop(after(RetryStage)).resume(error)
        }
    }
}
