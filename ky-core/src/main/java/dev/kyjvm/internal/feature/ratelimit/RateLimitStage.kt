package dev.kyjvm.internal.feature.ratelimit

import dev.kyjvm.Key
import dev.kyjvm.http.NetworkPhase
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Position
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.TIME_IN_LIMITERS
import dev.kyjvm.internal.call.UnderWay
import dev.kyjvm.internal.call.nanoTime
import dev.kyjvm.internal.transport.RunningExchange
import dev.kyjvm.internal.transport.exchange
import java.time.Instant
import java.util.concurrent.atomic.AtomicInteger

private const val LANES_BETWEEN_SWEEPS = 256

private val IN_QUEUE = UnderWay { Position(NetworkPhase.QUEUE, null) }

/**
 * Lets each request wait for a token and a free place in its scope, first come first served. A streamed response keeps
 * its place until it is closed. A reply that asks for a pause stops the whole scope.
 */
internal class RateLimitStage(private val rules: RateRules) : Stage {
    private val lanes = HashMap<String, Lane>()

    /** The attribute that holds the place of a call's open stream. */
    private val streamsPlace: Key<Place?> = Key.of("place of a stream")

    override suspend fun intercept(request: Request, chain: Chain): Response {
        val call = chain.call
        val arrival = call.nanoTime()
        val place = inQueue(call) { takePlace(rules.scope.apply(request), call) }
        var stream: RunningExchange? = null
        try {
            val waited = chain[TIME_IN_LIMITERS] + (call.nanoTime() - arrival).coerceAtLeast(0)
            val response = chain.with(TIME_IN_LIMITERS, waited).proceed(request)
            rules.pauseAskedBy(response, call.now())?.let { place.lane.pause(call, it) }
            stream = response.exchange
            return response
        } finally {
            if (stream == null) {
                place.leave()
            } else {
                call.setAttribute(streamsPlace, place)
                stream.whenClosed(place::leave)
            }
        }
    }

    private inline fun inQueue(call: CallContext, wait: () -> Place): Place {
        val attempt = call.attempt
        attempt.underWay = IN_QUEUE
        try {
            return wait()
        } finally {
            attempt.underWay = null
        }
    }

    private suspend fun takePlace(scope: String, call: CallContext): Place {
        // An interceptor may proceed again while its first response is open. It must not wait for its own place then.
        val held = call.attribute(streamsPlace)
        if (held != null && held.lane.scope == scope && held.tryShare()) {
            runCatching { held.lane.awaitToken(call) }.onFailure { held.leave() }.getOrThrow()
            return held
        }
        val lane = enter(scope, call.now())
        runCatching { lane.admit(call) }.onFailure { lane.leave(wasAdmitted = false) }.getOrThrow()
        return Place(lane)
    }

    private fun enter(scope: String, now: Instant): Lane = synchronized(lanes) {
        if (scope !in lanes && lanes.size % LANES_BETWEEN_SWEEPS == 0) lanes.values.removeIf { it.isAtRest(now) }
        lanes.getOrPut(scope) { Lane(rules, scope, now) }.also(Lane::enter)
    }
}

/** One place in flight. It is free again when the last of the requests that share it has left. */
private class Place(val lane: Lane) {
    private val holders = AtomicInteger(1)

    /** False where the place is free already. */
    fun tryShare(): Boolean = holders.getAndUpdate { if (it > 0) it + 1 else it } > 0

    fun leave() {
        if (holders.decrementAndGet() == 0) lane.leave(wasAdmitted = true)
    }
}
