package dev.kyjvm.internal.feature.dedupe

import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ErrorInternals
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.TimedOut
import dev.kyjvm.internal.call.adopt
import dev.kyjvm.internal.call.beginServerWait
import dev.kyjvm.internal.call.detached
import dev.kyjvm.internal.call.detachedScope
import dev.kyjvm.internal.call.noResponse
import dev.kyjvm.internal.call.onServerWait
import dev.kyjvm.internal.call.withMetadata
import dev.kyjvm.internal.call.within
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.feature.cache.Fetches
import dev.kyjvm.internal.request.WireRequests
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.update
import kotlinx.coroutines.launch
import kotlin.coroutines.CoroutineContext

/**
 * The rest of the chain, run once for all waiters as a detached call. It has no timeout of its own. Each waiter times
 * the waits for the server, and none the time in our queues.
 */
internal class SharedExchange(request: Request, chain: Chain, callers: CoroutineContext) {
    private val owner = chain.call.detached { noTimeout() }

    /** The place of this exchange in the cache's order of replies; null where no cache is before it. */
    private val fetch = chain[Fetches.Claim.KEY]?.fetch()

    /** How many waits for the server have begun. */
    private val serverWaits = MutableStateFlow(0)

    private val result = chain.call.detachedScope(callers).async(start = CoroutineStart.LAZY) {
        val detached = chain.inCall(owner).onServerWait { serverWaits.update { it + 1 } }
        runCatching { detached.proceed(request) }
    }

    val resource: String = DedupeRules.resourceOf(request)
    val hasEnded: Boolean get() = result.isCompleted
    var waiters = 0

    /** Whether a request with this claim on the cache may join. If so, the claim has moved to this exchange. */
    fun admits(claim: Fetches.Claim?): Boolean = claim?.join(fetch) ?: (fetch?.isInvalidated != true)

    suspend fun await(request: Request, chain: Chain): Response {
        val call = chain.call
        val outcome = call.within(null, call::noResponse) { deadline ->
            scoped {
                val timing = launch {
                    serverWaits.collect { count ->
                        if (count > 0) {
                            deadline.set(call.options.timeout())
                            chain.beginServerWait()
                        }
                    }
                }
                result.await().also { timing.cancel() }
            }
        }
        val failure = outcome.exceptionOrNull()
        if (failure is KyException && owner.owns(failure)) throw ErrorInternals.of(failure).copyFor(call)
        val response = call.adopt(outcome.getOrThrow())
        if (response.redirected()) return response
        // The waiter's request may differ from the one that was sent, in its id or by a custom key.
        return response.withMetadata { withRequest(WireRequests.completed(request)) }
    }

    /** A stage further in, such as the breaker, must be able to tell a timeout from any other cancellation. */
    fun cancel(timedOut: Boolean) = result.cancel(if (timedOut) TimedOut() else null)
}
