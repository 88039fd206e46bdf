package dev.kyjvm.internal.pipeline

import dev.kyjvm.CacheMode
import dev.kyjvm.CircuitOpenException
import dev.kyjvm.KyException
import dev.kyjvm.http.CacheStatus
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.Origin
import dev.kyjvm.internal.cache.CacheControl
import dev.kyjvm.internal.cache.CacheEntry
import dev.kyjvm.internal.cache.CacheRules
import dev.kyjvm.internal.cache.Freshness
import dev.kyjvm.internal.context.CallerContext
import dev.kyjvm.internal.options.Settings
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import java.time.Duration

private val SERVER_FAILURES = setOf(500, 502, 503, 504)

internal suspend fun RunningCall.cached(request: Request, next: Stages): Response {
    val rules = settings.cache ?: return next(request)
    // Entries hold decoded bodies.
    val wantsEntry = !reading.streams && settings.decompress && settings.cacheMode != CacheMode.BYPASS
    if (wantsEntry && rules.takes(request)) {
        return CachedRequest(rules, request, settings, caller.context, next).answer(this)
    }
    val result = runCatching { next(request) }
    // A write whose reply was lost may have happened all the same.
    val outdated = rules.invalidatedBy(request, result.getOrNull(), settings)
    if (outdated.isNotEmpty()) withContext(NonCancellable) { outdated.forEach { askStore { rules.invalidate(it) } } }
    return result.getOrThrow()
}

private class CachedRequest(
    private val rules: CacheRules,
    private val request: Request,
    private val settings: Settings,
    private val callers: CallerContext,
    private val next: Stages,
) {
    private val resource = rules.resource(request, settings)
    private val variant = CacheRules.variant(request, settings, callers)
    private var held = false
    private val now get() = settings.clock.millis()

    suspend fun answer(call: RunningCall): Response {
        val mode = settings.cacheMode
        val stored = call.askStore { rules.store.get(resource, variant) }?.orElse(null)?.let(CacheEntry::decode)
        held = stored?.suits(request) == true
        val entry = stored.takeIf { held && mode != CacheMode.REFRESH }
        val offline = mode == CacheMode.ONLY_IF_CACHED || CacheControl(request.headers()).has("only-if-cached")
        if (entry != null) {
            val freshness = freshness(entry)
            // A retry wants another answer than the last.
            val isFirst = call.attempt() == 1
            if (mode != CacheMode.DEFAULT || (isFirst && freshness.isUsable)) return call.served(entry)
            if (isFirst && !offline && freshness.isUsableWhileRevalidating) {
                revalidateBehind(call, entry)
                return call.served(entry)
            }
        }
        if (offline) {
            return call.finalAnswer(
                Response.of(request, 504).withStatus(504, "Not in the cache"),
            ).marked(CacheStatus.MISS)
        }
        val response = try {
            call.fetch(entry)
        } catch (failure: KyException) {
            val isOutage = call.isBreak(failure) || failure is CircuitOpenException
            return call.served(entry?.takeIf { isOutage && freshness(it).isUsableOnError } ?: throw failure)
        }
        return if (
            entry != null && response.status() in SERVER_FAILURES && freshness(entry).isUsableOnError
        ) {
            call.served(entry)
        } else {
            response
        }
    }

    private suspend fun RunningCall.fetch(entry: CacheEntry?): Response {
        val (generation, requestedAt) = rules.generation(resource) to now
        val response = next(entry?.conditional(request) ?: request)
        if (entry != null && response.status() == 304) {
            val renewed = entry.renewedBy(request, response, requestedAt, now) ?: return fetch(null)
            val answer = served(renewed).marked(CacheStatus.REVALIDATED)
            store(answer, generation) { renewed }
            return answer
        }
        store(response, generation) { CacheEntry.of(request, response, requestedAt, now) }
        return response.marked(CacheStatus.MISS)
    }

    private suspend fun RunningCall.store(response: Response, generation: Long, entry: () -> CacheEntry) {
        // The jar may have gained a session while the call waited, and then the reply is that session's.
        if (generation != rules.generation(resource) ||
            variant != CacheRules.variant(request, settings, callers)
        ) {
            return
        }
        if (CacheRules.mayStore(response, settings)) {
            askStore { entry().let { rules.store.put(resource, variant, it.encode(), freshness(it).retention()) } }
        } else if (held && response.status() < 500) {
            // What was stored is outdated, and an empty entry reads as none.
            askStore { rules.store.put(resource, variant, ByteArray(0), Duration.ofMillis(1)) }
        }
    }

    private suspend fun revalidateBehind(call: RunningCall, entry: CacheEntry) {
        val scope = call.clientScope()
        if (!rules.revalidating.add(resource + variant)) return
        scope.launch { runCatching { call.detached().fetch(entry) } }
            .invokeOnCompletion { rules.revalidating.remove(resource + variant) }
    }

    /** The size limit, checksum and progress hold for a stored body too. */
    private suspend fun RunningCall.served(entry: CacheEntry): Response {
        val freshness = freshness(entry)
        val response = adopt(entry.toResponse(request, freshness.age))
        val checksum = settings.checksum.takeIf { response.ok() }
        val reported = !settings.throwsOn(response.status())
        IncomingBody(
            this,
            response,
            null,
            limit = settings.bodyLimit(),
            checksum = checksum,
            reported = reported,
        ).use { body ->
            while (body.read() != null) continue
            body.reportEnd()
        }
        return response.marked(if (freshness.isFresh) CacheStatus.HIT else CacheStatus.STALE)
    }

    private fun freshness(entry: CacheEntry) = Freshness(entry, request, rules, now)
}

private fun Response.marked(status: CacheStatus): Response = Origin.of(this).withCacheStatus(status).applyTo(this)
