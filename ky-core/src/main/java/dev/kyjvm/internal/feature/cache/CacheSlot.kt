package dev.kyjvm.internal.feature.cache

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallTagger
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.askStore
import dev.kyjvm.internal.call.credentialsFingerprint
import dev.kyjvm.internal.call.mayAddCredentials
import java.time.Duration

/**
 * The place in the store that a request reads and writes. It never lets an older reply replace a newer one.
 *
 * Requests with the same credentials begin at the same place. One that the entry there does not suit moves on to a
 * sibling, which that entry names. So a store holds several variants without knowing of Vary.
 */
internal class CacheSlot(private val rules: CacheRules, private val request: Request, private val chain: Chain) {
    private val call = chain.call
    private val resource = rules.resource(request, call.options)
    private val firstVariant = currentVariant()
    private var variant = firstVariant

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
        val first = lookUp()
        found = first
        if (first == null || suits(first)) return first
        variant = first.siblingFor(firstVariant, request, asked)
        found = lookUp()
        return found?.takeIf(::suits)
    }

    fun freshnessOf(entry: CacheEntry) = Freshness(entry, request, rules, now)

    fun claim(): Fetches.Claim = rules.fetches.begin(resource, variant)

    /** Stores the response's entry if it may be stored. Otherwise it drops the entry that the response outdates. */
    suspend fun store(claim: Fetches.Claim, response: Response, entry: () -> CacheEntry) {
        val fetch = claim.fetch() ?: return
        // The jar may have gained a session while the call waited, and then the reply is that session's.
        if (firstVariant != currentVariant()) return
        val isServerFailure = response.status() >= 500
        when {
            CacheRules.mayStore(response, call.options) -> put(fetch, entry(), isServerFailure)
            !isServerFailure -> drop(fetch)
        }
    }

    private suspend fun put(fetch: Fetch, reply: CacheEntry, isServerFailure: Boolean) {
        val beginsFamily = variant == firstVariant && found == null && reply.varies()
        val stored = if (isServerFailure || beginsFamily || fetch.isUnguarded) lookUpAgain() else found
        // A failure must not replace an entry that could not be seen.
        if (isServerFailure && !storeAnswers) return
        if (stored != null && (hasOvertaken(stored, fetch) || Replacement.outranks(stored, reply, request))) return
        // Another variant came first, and its siblings may already hold a newer reply to this request.
        if (beginsFamily && stored != null && !suits(stored)) return fetch.overtakeEarlier()
        val entry = stored?.takeIf(::suits)?.let { reply.succeeding(it, request, asked) } ?: reply
        call.askStore { fetch.store(entry.encode(), freshnessOf(entry).retention()) }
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
