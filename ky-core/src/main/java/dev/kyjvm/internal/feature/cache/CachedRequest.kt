package dev.kyjvm.internal.feature.cache

import dev.kyjvm.CacheMode
import dev.kyjvm.CircuitOpenException
import dev.kyjvm.KyException
import dev.kyjvm.http.CacheStatus
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.NEEDS_PROOF_OF_END
import dev.kyjvm.internal.call.adopt
import dev.kyjvm.internal.call.askStore
import dev.kyjvm.internal.call.detached
import dev.kyjvm.internal.call.detachedScope
import dev.kyjvm.internal.call.finalAnswer
import dev.kyjvm.internal.call.isOutage
import dev.kyjvm.internal.call.withMetadata
import dev.kyjvm.internal.options.ResponseSettings
import dev.kyjvm.internal.transport.IncomingBody
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.launch

private val SERVER_FAILURES = setOf(500, 502, 503, 504)

/** One request that the cache may answer: from its entry, from the server, or from the entry that the server renews. */
internal class CachedRequest(private val rules: CacheRules, private val request: Request, private val chain: Chain) {
    private val call = chain.call
    private val mode = call.options.cacheMode()
    private val slot = CacheSlot(rules, request, chain)

    suspend fun answer(): Response {
        val entry = slot.find()?.takeIf { mode != CacheMode.REFRESH }
        val isOffline = mode == CacheMode.ONLY_IF_CACHED || CacheControl(request.headers()).has("only-if-cached")
        if (entry != null) {
            val freshness = slot.freshnessOf(entry)
            if (needsNoServer(freshness)) return serve(entry, freshness)
            if (call.attempt() == 1 && !isOffline && freshness.isUsableWhileRevalidating) {
                revalidateInBackground(entry)
                return serve(entry, freshness)
            }
        }
        if (isOffline) {
            val miss = Response.of(request, 504).withStatus(504, "Not in the cache")
            return call.finalAnswer(miss).marked(CacheStatus.MISS)
        }
        return if (entry == null) fetch(chain, null) else fetchOrServeStale(entry)
    }

    /** A range is cut from a whole entry. It is never stored by itself. */
    suspend fun answerRange(): Response {
        val entry = if (mode == CacheMode.REFRESH) null else slot.find()
        if (entry != null) {
            val freshness = slot.freshnessOf(entry)
            val part = if (needsNoServer(freshness)) entry.toPart(request, freshness.age) else null
            if (part != null) return call.replay(part).marked(freshness)
        }
        return chain.proceed(request)
    }

    private fun needsNoServer(freshness: Freshness): Boolean {
        if (mode != CacheMode.DEFAULT) return true
        // A retry wants another answer than the last.
        return call.attempt() == 1 && freshness.isUsable
    }

    private suspend fun fetchOrServeStale(entry: CacheEntry): Response {
        val result = runCatching { fetch(chain, entry) }
        val hasServerFailed = when (val failure = result.exceptionOrNull()) {
            null -> result.getOrThrow().status() in SERVER_FAILURES
            is CircuitOpenException -> true
            is KyException -> call.isOutage(failure)
            else -> false
        }
        if (hasServerFailed) {
            val freshness = slot.freshnessOf(entry)
            if (freshness.isUsableOnError) return serve(entry, freshness)
        }
        return result.getOrThrow()
    }

    /**
     * Asks the server, conditionally if there is an entry, and stores the reply. [via] may be a detached call's chain.
     */
    private suspend fun fetch(via: Chain, entry: CacheEntry?): Response {
        val claim = slot.claim()
        try {
            val own = checkNotNull(claim.fetch())
            own.sending(via.call.askStore(own::reserve), slot.now)
            val onward = via.with(Fetches.Claim.KEY, claim).with(NEEDS_PROOF_OF_END, true)
            val response = onward.proceed(entry?.conditional(request) ?: request)
            // Dedupe may have joined this request to an exchange that began earlier.
            val requestedAt = (claim.fetch() ?: own).requestedAt()
            if (entry == null || response.status() != 304) {
                slot.store(claim, response) { CacheEntry.of(request, slot.asked, response, requestedAt, slot.now) }
                return response.marked(CacheStatus.MISS)
            }
            val renewed = entry.renewedBy(request, slot.asked, response, requestedAt, slot.now)
            if (renewed != null) {
                val served = via.call.replay(renewed.toResponse(request, slot.freshnessOf(renewed).age))
                slot.store(claim, served) { renewed }
                return served.marked(CacheStatus.REVALIDATED)
            }
        } finally {
            claim.end()
        }
        // The 304 spoke of another reply than the stored one.
        return fetch(via, null)
    }

    private suspend fun revalidateInBackground(entry: CacheEntry) {
        if (!rules.revalidating.add(slot.name)) return
        val revalidation = call.detachedScope(currentCoroutineContext()).launch {
            runCatching { fetch(chain.inCall(call.detached()), entry) }
        }
        revalidation.invokeOnCompletion { rules.revalidating.remove(slot.name) }
    }

    private suspend fun serve(entry: CacheEntry, freshness: Freshness): Response =
        call.replay(entry.toResponse(request, freshness.age)).marked(freshness)
}

/** Passes a stored body through the size limit, the checksum and the progress listeners, as if it had just arrived. */
private suspend fun CallContext.replay(stored: Response): Response {
    val response = adopt(stored)
    IncomingBody(
        this,
        response,
        exchange = null,
        limit = ResponseSettings.bufferLimit(options),
        checksum = options.checksum().takeIf { response.ok() },
        reported = !options.throwsOn(response.status()),
    ).use { body ->
        while (body.read() != null) continue
        body.reportEnd()
    }
    return response
}

private fun Response.marked(freshness: Freshness) =
    marked(if (freshness.isFresh) CacheStatus.HIT else CacheStatus.STALE)

private fun Response.marked(status: CacheStatus): Response = withMetadata { withCacheStatus(status) }
