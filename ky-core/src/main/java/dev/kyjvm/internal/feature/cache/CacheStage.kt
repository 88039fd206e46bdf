package dev.kyjvm.internal.feature.cache

import dev.kyjvm.CacheMode
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.askStore
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.withContext

/**
 * Answers from the store where RFC 9111 allows it, and stores what the server sends. An entry serves only calls with
 * the same credentials. A write drops the entries of its URL, even if its reply is lost. A store that fails or is slow
 * costs a miss, never the call.
 */
internal class CacheStage(private val rules: CacheRules) : Stage {
    override val sharesResponses get() = true

    override suspend fun intercept(request: Request, chain: Chain): Response {
        val call = chain.call
        // Entries hold whole, decoded bodies.
        val canUseEntries = !call.streams() && call.options.decompress() && call.options.cacheMode() != CacheMode.BYPASS
        return when {
            canUseEntries && rules.takes(request) -> CachedRequest(rules, request, chain).answer()
            canUseEntries && rules.takesRange(request) -> CachedRequest(rules, request, chain).answerRange()
            else -> sendAndInvalidate(request, chain)
        }
    }

    private suspend fun sendAndInvalidate(request: Request, chain: Chain): Response {
        val result = runCatching { chain.proceed(request) }
        for (resource in rules.invalidatedBy(request, result.getOrNull(), chain.call.options)) {
            withContext(NonCancellable) { chain.call.askStore { rules.invalidate(resource) } }
        }
        return result.getOrThrow()
    }
}
