package dev.kyjvm.internal.pipeline

import dev.kyjvm.CacheMode
import dev.kyjvm.CircuitOpenException
import dev.kyjvm.KyException
import dev.kyjvm.http.CacheStatus
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.feature.cache.CacheControl
import dev.kyjvm.internal.feature.cache.CacheEntry
import dev.kyjvm.internal.feature.cache.CacheRules
import dev.kyjvm.internal.feature.cache.CacheSettings
import dev.kyjvm.internal.feature.cache.Freshness
import dev.kyjvm.internal.feature.cache.Replacement
import dev.kyjvm.internal.feature.cache.RequestHeaders
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.ResponseSettings
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import java.time.Duration

private val SERVER_FAILURES = setOf(500, 502, 503, 504)

internal suspend fun RunningCall.cached(request: Request, next: Stages): Response {
    val rules = settings[CacheRules.KEY] ?: return next(request)
    // Entries hold decoded bodies.
    val wantsEntry =
        !reading.streams && settings[ResponseSettings.DECOMPRESS] && settings[CacheSettings.MODE] != CacheMode.BYPASS
    if (wantsEntry && rules.takes(request)) return CachedRequest(this, rules, request, next).answer()
    if (wantsEntry && rules.takesRange(request)) {
        return CachedRequest(this, rules, request, next).storedRange() ?: next(request)
    }
    val result = runCatching { next(request) }
    // A write whose reply was lost may have happened all the same.
    val outdated = rules.invalidatedBy(request, result.getOrNull(), options())
    if (outdated.isNotEmpty()) withContext(NonCancellable) { outdated.forEach { askStore { rules.invalidate(it) } } }
    return result.getOrThrow()
}

private class CachedRequest(
    private val call: RunningCall,
    private val rules: CacheRules,
    private val request: Request,
    private val next: Stages,
) {
    private val settings = call.settings
    private fun options() = call.options()
    private val resource = rules.resource(request, options())
    private val variant = currentVariant()
    private val asked = RequestHeaders.forCache(request.headers(), call.stamped)
    private val now get() = settings[CallSettings.CLOCK].millis()

    /** What the store held before the request, whomever it suits. */
    private var found: CacheEntry? = null

    /** False if the last look-up failed, when another would only cost time. */
    private var storeAnswers = true

    suspend fun answer(): Response {
        found = call.lookUp()
        val mode = settings[CacheSettings.MODE]
        val entry = found?.takeIf { mode != CacheMode.REFRESH && mayServe(it) }
        val offline = mode == CacheMode.ONLY_IF_CACHED || CacheControl(request.headers()).has("only-if-cached")
        if (entry != null) {
            val freshness = freshness(entry)
            if (answersAlone(freshness)) return call.served(entry, freshness)
            if (call.attempt() == 1 && !offline && freshness.isUsableWhileRevalidating) {
                revalidateBehind(entry)
                return call.served(entry, freshness)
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
            if (!isOutage || entry == null || !freshness(entry).isUsableOnError) throw failure
            return call.served(entry)
        }
        val fallsBack = entry != null && response.status() in SERVER_FAILURES && freshness(entry).isUsableOnError
        return if (fallsBack) call.served(entry) else response
    }

    suspend fun storedRange(): Response? {
        if (settings[CacheSettings.MODE] == CacheMode.REFRESH) return null
        val entry = call.lookUp()?.takeIf(::mayServe) ?: return null
        val freshness = freshness(entry)
        if (!answersAlone(freshness)) return null
        return entry.toPart(request, freshness.age)?.let { call.served(it, freshness) }
    }

    // A retry wants another answer than the last.
    private fun answersAlone(freshness: Freshness) =
        settings[CacheSettings.MODE] != CacheMode.DEFAULT || (call.attempt() == 1 && freshness.isUsable)

    // This bounds revalidation too: a server may well answer 304 to another user's date or tag.
    private fun mayServe(entry: CacheEntry) = entry.suits(request) && entry.isMeantFor(asked)

    private suspend fun RunningCall.lookUp(): CacheEntry? {
        val answer = askStore { rules.store.get(resource, variant) }
        storeAnswers = answer != null
        return answer?.orElse(null)?.let(CacheEntry::decode)
    }

    private suspend fun RunningCall.fetch(entry: CacheEntry?): Response {
        val own = rules.fetches.begin(this, resource, variant)
        try {
            own.sending(askStore(own::reserve), now)
            val response = next(entry?.conditional(request) ?: request)
            val requestedAt = (rules.fetches.of(this) ?: own).requestedAt()
            if (entry == null || response.status() != 304) {
                store(response) { CacheEntry.of(request, asked, response, requestedAt, now) }
                return response.marked(CacheStatus.MISS)
            }
            entry.renewedBy(request, asked, response, requestedAt, now)?.let { renewed ->
                return served(renewed).marked(CacheStatus.REVALIDATED).also { store(it) { renewed } }
            }
        } finally {
            rules.fetches.end(this)
        }
        // The 304 spoke of another reply than the stored one.
        return fetch(null)
    }

    private suspend fun RunningCall.store(response: Response, entry: () -> CacheEntry) {
        val fetch = rules.fetches.of(this) ?: return
        // The jar may have gained a session while the call waited, and then the reply is that session's.
        if (variant != currentVariant()) return
        val isFailure = response.status() >= 500
        val reply = if (CacheRules.mayStore(response, options())) entry() else null
        if (reply == null && (isFailure || found?.let(::mayServe) == false)) return
        if (reply == null && found == null && fetch.isUnguarded) return fetch.overtakeEarlier()
        val stored = if (storeAnswers && (isFailure || fetch.isUnguarded)) lookUp() else found
        if (isFailure && !storeAnswers) return
        if (stored != null) {
            if (Replacement.hasOvertaken(stored, found, fetch.requestedAt())) return
            if (reply != null && Replacement.outranks(stored, reply, request)) return
        }
        if (reply == null) {
            // What was stored is outdated, and so are earlier replies that are on their way.
            // An empty entry reads as none.
            askStore { fetch.store(ByteArray(0), Duration.ofMillis(1)) }
        } else {
            askStore { fetch.store(reply.encode(), freshness(reply).retention()) }
        }
    }

    private suspend fun revalidateBehind(entry: CacheEntry) {
        val scope = call.clientScope()
        if (!rules.revalidating.add(resource + variant)) return
        scope.launch { runCatching { call.detached().fetch(entry) } }
            .invokeOnCompletion { rules.revalidating.remove(resource + variant) }
    }

    private suspend fun RunningCall.served(entry: CacheEntry, freshness: Freshness = freshness(entry)): Response =
        served(entry.toResponse(request, freshness.age), freshness)

    /** The size limit, checksum and progress hold for a stored body too. */
    private suspend fun RunningCall.served(stored: Response, freshness: Freshness): Response {
        val response = adopt(stored)
        val checksum = settings[ResponseSettings.CHECKSUM].takeIf { response.ok() }
        val reported = !options().throwsOn(response.status())
        IncomingBody(
            this,
            response,
            null,
            limit = ResponseSettings.bufferLimit(options()),
            checksum = checksum,
            reported = reported,
        ).use { body ->
            while (body.read() != null) continue
            body.reportEnd()
        }
        return response.marked(if (freshness.isFresh) CacheStatus.HIT else CacheStatus.STALE)
    }

    private fun currentVariant() = CacheRules.variant(request, options(), call.caller.context)

    private fun freshness(entry: CacheEntry) = Freshness(entry, request, rules, now)
}

private fun Response.marked(status: CacheStatus): Response =
    ResponseMetadata.of(this).withCacheStatus(status).applyTo(this)
