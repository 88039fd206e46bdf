package dev.kyjvm.internal.feature.dedupe

import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.credentialsFingerprint
import dev.kyjvm.internal.call.isCancellationByTimeout
import dev.kyjvm.internal.feature.cache.Fetches
import kotlinx.coroutines.currentCoroutineContext
import kotlin.coroutines.CoroutineContext

/**
 * Lets identical requests in flight share one exchange. Each waiter keeps its own timeout and cancellation, and gets
 * its own copy of the response or error. The last to leave cancels the exchange. After a write, no request joins a read
 * of that resource which began before it.
 */
internal class DedupeStage(private val rules: DedupeRules) : Stage {
    /** Those that a request may still join. Its lock also guards their counts of waiters. */
    private val joinable = HashMap<String, SharedExchange>()

    override val sharesResponses get() = true

    override suspend fun intercept(request: Request, chain: Chain): Response {
        if (!rules.mayShare(request, chain.call)) return sendAlone(request, chain)
        val key = rules.keyOf(request, chain.call, chain.credentialsFingerprint(request))
        val shared = joinOrStart(key, request, chain, currentCoroutineContext())
        val result = runCatching { shared.await(request, chain) }
        val failure = result.exceptionOrNull()
        leave(key, shared, timedOut = failure is RequestTimeoutException || failure?.isCancellationByTimeout() == true)
        return result.getOrThrow()
    }

    private suspend fun sendAlone(request: Request, chain: Chain): Response = try {
        chain.proceed(request)
    } finally {
        if (rules.isWrite(request)) {
            val written = DedupeRules.resourceOf(request)
            synchronized(joinable) { joinable.values.removeIf { it.resource == written } }
        }
    }

    private fun joinOrStart(key: String, request: Request, chain: Chain, callers: CoroutineContext): SharedExchange =
        synchronized(joinable) {
            var shared = joinable[key]
            if (shared == null || !shared.tryJoin(chain[Fetches.Claim.KEY])) {
                shared = SharedExchange(request, chain, callers)
                joinable[key] = shared
            }
            shared.waiters++
            shared
        }

    private fun leave(key: String, shared: SharedExchange, timedOut: Boolean) {
        val wasLast = synchronized(joinable) {
            shared.waiters--
            // An exchange that is too slow for one waiter takes no more, or newcomers could keep a stall alive.
            if (shared.waiters == 0 || timedOut || shared.hasEnded) joinable.remove(key, shared)
            shared.waiters == 0
        }
        if (wasLast) shared.cancel(timedOut)
    }
}
