package dev.kyjvm.internal.feature.dedupe

import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.ServerWaitEvent
import dev.kyjvm.internal.call.TimedOut
import dev.kyjvm.internal.call.UnderWay
import dev.kyjvm.internal.call.adopt
import dev.kyjvm.internal.call.detached
import dev.kyjvm.internal.call.detachedScope
import dev.kyjvm.internal.call.finalAnswer
import dev.kyjvm.internal.call.metadata
import dev.kyjvm.internal.call.noResponse
import dev.kyjvm.internal.call.onServerWait
import dev.kyjvm.internal.call.report
import dev.kyjvm.internal.call.withMetadata
import dev.kyjvm.internal.call.within
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.feature.cache.Fetches
import dev.kyjvm.internal.request.WireRequests
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.launch
import kotlin.coroutines.CoroutineContext

/** The number of the wait while no request is out. */
private const val NO_WAIT = 0

/**
 * The rest of the chain, run once for all waiters as a detached call. It has no timeout of its own. Each waiter times
 * the waits for the server by its own `timeout`, and none the time in the stages.
 */
internal class SharedExchange(request: Request, chain: Chain, callers: CoroutineContext) {
    /** The place of this exchange in the cache's order of replies; null where no cache is before it. */
    private val fetch = chain[Fetches.Claim.KEY]?.fetch()

    /** Numbers the current wait for the server, so that each new one starts the waiters' timers again. */
    private val currentWait = MutableStateFlow(NO_WAIT)
    private var waits = 0
    private var requestsOut = 0

    private val detached = chain.inCall(chain.call.detached { noTimeout() }).onServerWait(::follow)

    private val result = chain.call.detachedScope(callers).async(start = CoroutineStart.LAZY) {
        runCatching { detached.proceed(request) }
    }

    val resource: String = DedupeRules.resourceOf(request)
    val hasEnded: Boolean get() = result.isCompleted
    var waiters = 0

    /** Moves a request's claim on the cache to this exchange. False if the reply would be too old for that request. */
    fun tryJoin(claim: Fetches.Claim?): Boolean {
        if (claim != null) return claim.tryJoin(fetch)
        return fetch == null || !fetch.isInvalidated
    }

    suspend fun await(request: Request, chain: Chain): Response {
        val call = chain.call
        val attempt = call.attempt
        attempt.hopBegan()
        attempt.underWay = UnderWay { detached.call.attempt.underWay?.position() }
        val outcome = call.within(null, call::noResponse) { deadline ->
            scoped {
                val timing = launch {
                    currentWait.collect { wait ->
                        deadline.set(if (wait == NO_WAIT) null else call.options.timeout())
                        if (wait != NO_WAIT) chain.report(ServerWaitEvent.RESTARTED)
                    }
                }
                result.await().also { timing.cancel() }
            }
        }
        if (detached.call.attempt.sentNothing) attempt.hopEndedUnsent()
        val shared = outcome.getOrElse { failure -> throw if (failure is KyException) call.adopt(failure) else failure }
        val response = if (shared.metadata.isFinal) call.finalAnswer(shared) else call.adopt(shared)
        if (response.redirected()) return response
        // The waiter's request may differ from the one that was sent, in its id or by a custom key.
        return response.withMetadata { withRequest(WireRequests.completed(request)) }
    }

    /** A stage further in, such as the breaker, must be able to tell a timeout from any other cancellation. */
    fun cancel(timedOut: Boolean) = result.cancel(if (timedOut) TimedOut() else null)

    /** A hedge can have several requests out at once. */
    @Synchronized
    private fun follow(event: ServerWaitEvent) {
        if (event == ServerWaitEvent.SENT) requestsOut++
        if (event == ServerWaitEvent.ENDED) requestsOut--
        when {
            event != ServerWaitEvent.ENDED -> currentWait.value = ++waits
            requestsOut == 0 -> currentWait.value = NO_WAIT
        }
    }
}
