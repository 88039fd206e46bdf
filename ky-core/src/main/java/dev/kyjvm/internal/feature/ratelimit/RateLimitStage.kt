package dev.kyjvm.internal.feature.ratelimit

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.transport.RunningExchange
import dev.kyjvm.internal.transport.exchange
import java.time.Instant

private const val LANES_BETWEEN_SWEEPS = 256

/**
 * Lets each request wait for a token and a free place in its scope, first come first served. A streamed response keeps
 * its place until it is closed. A reply that asks for a pause stops the whole scope.
 */
internal class RateLimitStage(private val rules: RateRules) : Stage {
    private val lanes = HashMap<String, Lane>()

    override suspend fun intercept(request: Request, chain: Chain): Response {
        val call = chain.call
        val lane = enter(rules.scope.apply(request), call.now())
        try {
            lane.admit(call)
        } catch (refusal: Throwable) {
            lane.leave(wasAdmitted = false)
            throw refusal
        }
        var stream: RunningExchange? = null
        try {
            val response = chain.proceed(request)
            rules.pauseAskedBy(response, call.now())?.let { lane.pause(call, it) }
            stream = response.exchange
            return response
        } finally {
            if (stream == null) lane.leave(wasAdmitted = true) else stream.whenClosed { lane.leave(wasAdmitted = true) }
        }
    }

    private fun enter(scope: String, now: Instant): Lane = synchronized(lanes) {
        if (scope !in lanes && lanes.size % LANES_BETWEEN_SWEEPS == 0) lanes.values.removeIf { it.isAtRest(now) }
        lanes.getOrPut(scope) { Lane(rules, scope, now) }.also(Lane::enter)
    }
}
