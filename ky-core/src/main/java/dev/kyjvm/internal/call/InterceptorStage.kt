package dev.kyjvm.internal.call

import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.coroutines.throwCarrierFailure
import dev.kyjvm.internal.options.Hook
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancel
import kotlinx.coroutines.job
import kotlinx.coroutines.plus
import java.util.concurrent.CompletionStage

/**
 * Runs one registered interceptor or stage. Whatever it has started through its chain is cancelled when it answers, and
 * its answer is read with this call's codec.
 */
internal class InterceptorStage(val hook: Hook) : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val action = hook.action
        return if (action is Stage) action.intercept(request, chain) else runUsersCode(request, chain)
    }

    private suspend fun runUsersCode(request: Request, chain: Chain): Response = scoped {
        // The parent of what the interceptor starts. Once it is cancelled, nothing more can start.
        val started = this + Job(coroutineContext.job)
        try {
            val action = hook.action
            val answer = when {
                hook.phase == null -> hook.run(request, InterceptorChain(chain, started))
                action is Hook.Async -> runInPlace(action, request, chain, started)
                else -> hook.run(request, StageChain(request, chain, started))
            }
            if (answer !is Response) hook.wrongOutcome("a response")
            chain.call.adopt(answer)
        } catch (error: KyException) {
            throw chain.call.adopt(error)
        } finally {
            started.cancel()
        }
    }

    /** An async stage never blocks, so it needs no worker, and follows virtual time. */
    private suspend fun runInPlace(stage: Hook.Async, request: Request, chain: Chain, started: CoroutineScope): Any? {
        chain.call.caller.context.throwCarrierFailure()
        val answer: CompletionStage<*>? = stage.run(request, AsyncStageChain(request, chain, started))
        // Cancelled from the thread that answers, since a request that has lost may be blocking the caller's thread.
        answer?.whenComplete { _, _ -> started.cancel() }
        return answer?.awaitShared()
    }
}
