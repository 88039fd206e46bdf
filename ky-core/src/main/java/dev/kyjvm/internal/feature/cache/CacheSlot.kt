package dev.kyjvm.internal.feature.cache

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallTagger
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.askStore
import dev.kyjvm.internal.call.credentialsFingerprint
import dev.kyjvm.internal.call.mayAddCredentials
import java.time.Duration

/** The one place in the store that a request reads and writes. It never lets an older reply replace a newer one. */
internal class CacheSlot(private val rules: CacheRules, private val request: Request, private val chain: Chain) {
    private val call = chain.call
    private val resource = rules.resource(request, call.options)
    private val variant = currentVariant()

    /** What the store held before the request, whether or not it suits this one. */
    private var found: CacheEntry? = null

    /** False if the last look-up failed, when another would only cost time. */
    private var storeAnswers = true

    val name: String get() = resource + variant
    val asked: RequestHeaders = RequestHeaders.forCache(
        request.headers(),
        call.attribute(CallTagger.TAGGED_HEADERS),
        chain.mayAddCredentials(),
    )
    val now: Long get() = call.options.clock().millis()

    /** The entry that may serve this request, fresh or not. */
    suspend fun find(): CacheEntry? {
        found = lookUp()
        return found?.takeIf(::suits)
    }

    fun freshnessOf(entry: CacheEntry) = Freshness(entry, request, rules, now)

    fun claim(): Fetches.Claim = rules.fetches.begin(resource, variant)

    /** Stores the response's entry if it may be stored. Otherwise it drops the entry that the response outdates. */
    suspend fun store(claim: Fetches.Claim, response: Response, entry: () -> CacheEntry) {
        val fetch = claim.fetch() ?: return
        // The jar may have gained a session while the call waited, and then the reply is that session's.
        if (variant != currentVariant()) return
        val isServerFailure = response.status() >= 500
        when {
            CacheRules.mayStore(response, call.options) -> put(fetch, entry(), isServerFailure)
            !isServerFailure -> drop(fetch)
        }
    }

    private suspend fun put(fetch: Fetch, reply: CacheEntry, isServerFailure: Boolean) {
        val stored = if (isServerFailure || fetch.isUnguarded) lookUpAgain() else found
        // A failure must not replace an entry that could not be seen.
        if (isServerFailure && !storeAnswers) return
        if (stored != null && (hasOvertaken(stored, fetch) || Replacement.outranks(stored, reply, request))) return
        call.askStore { fetch.store(reply.encode(), freshnessOf(reply).retention()) }
    }

    private suspend fun drop(fetch: Fetch) {
        val earlier = found
        // An entry for other request headers is not outdated by this reply.
        if (earlier != null && !suits(earlier)) return
        if (earlier == null && fetch.isUnguarded) return fetch.overtakeEarlier()
        val stored = if (fetch.isUnguarded) lookUpAgain() else earlier
        if (stored != null && hasOvertaken(stored, fetch)) return
        // An empty entry reads as none. Storing it also shuts out the earlier replies that are still on their way.
        call.askStore { fetch.store(ByteArray(0), Duration.ofMillis(1)) }
    }

    private fun hasOvertaken(stored: CacheEntry, fetch: Fetch) =
        Replacement.hasOvertaken(stored, found, fetch.requestedAt())

    // This bounds revalidation too: a server may well answer 304 to another user's date or tag.
    private fun suits(entry: CacheEntry) = entry.suits(request) && entry.isMeantFor(asked)

    private suspend fun lookUpAgain(): CacheEntry? = if (storeAnswers) lookUp() else found

    private suspend fun lookUp(): CacheEntry? {
        val answer = call.askStore { rules.store.get(resource, variant) }
        storeAnswers = answer != null
        return answer?.orElse(null)?.let(CacheEntry::decode)
    }

    private fun currentVariant() = CacheRules.variant(request, call.options, chain.credentialsFingerprint(request))
}
