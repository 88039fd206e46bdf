package dev.kyjvm.internal.call

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.options.Hook
import kotlinx.coroutines.cancelChildren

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
        try {
            val answer = hook.run(request, InterceptorChain(chain, this))
            if (answer !is Response) hook.wrongOutcome("a response")
            chain.call.adopt(answer)
        } finally {
            coroutineContext.cancelChildren()
        }
    }
}

/** A digest of the credentials that this request has, and that the rest of the chain may add. */
internal fun Chain.credentialsFingerprint(request: Request): String {
    val later = remaining.filterIsInstance<InterceptorStage>().map { it.hook }
    return CredentialFingerprint.of(request, call.options, call.caller.context, later)
}
