package dev.kyjvm.internal.pipeline

import dev.kyjvm.KyException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ErrorInternals
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.feature.cache.CacheRules
import dev.kyjvm.internal.feature.cache.Fetch
import dev.kyjvm.internal.feature.dedupe.DedupeRules
import dev.kyjvm.internal.feature.timeout.TimeoutSettings
import dev.kyjvm.internal.request.WireRequests
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.update
import kotlinx.coroutines.launch

internal suspend fun RunningCall.deduped(request: Request, next: Stages): Response {
    val rules = settings[DedupeRules.KEY] ?: return next(request)
    val key = (if (reading.streams) null else rules.keyOf(request, options(), stamped, caller.context)) ?: try {
        return next(request)
    } finally {
        rules.written(request)
    }
    val scope = clientScope()
    val fetches = settings[CacheRules.KEY]?.fetches
    val flight = synchronized(rules.flights) {
        val joined = (rules.flights[key] as Flight?)?.takeIf { fetches == null || fetches.join(this, it.fetch) }
        val flight = joined ?: Flight(scope, detached(), fetches?.of(this), request, next)
        rules.flights[key] = flight
        flight.also { it.waiters++ }
    }
    var timedOut = false
    try {
        return flight.await(this, request)
    } catch (timeout: RequestTimeoutException) {
        timedOut = true
        throw timeout
    } catch (totalTimeout: TimedOut) {
        timedOut = true
        throw totalTimeout
    } finally {
        val wasLast = synchronized(rules.flights) {
            // An exchange that is too slow for one waiter takes no more, or newcomers could keep a stall alive.
            if (--flight.waiters == 0 || timedOut || flight.result.isCompleted) rules.flights.remove(key, flight)
            flight.waiters == 0
        }
        if (wasLast) flight.result.cancel(if (timedOut) TimedOut() else null)
    }
}

/** An exchange that belongs to the client. It has no timeout: each waiter times its phases, and none its queueing. */
private class Flight(
    scope: CoroutineScope,
    private val owner: RunningCall,
    val fetch: Fetch?,
    request: Request,
    next: Stages,
) {
    var waiters = 0
    private val phase = MutableStateFlow(0)
    val result = scope.async(start = CoroutineStart.LAZY) {
        owner.shareTiming { phase.update { it + 1 } }
        runCatching { owner.next(request) }
    }

    suspend fun await(call: RunningCall, request: Request): Response {
        val timeout = call.settings[TimeoutSettings.TIMEOUT]
        val outcome = call.within(null, call::noResponse) { timer ->
            scoped {
                val timing = launch { phase.collect { if (it > 0) timer.set(timeout) } }
                result.await().also { timing.cancel() }
            }
        }
        call.takeOver(owner)
        val response = outcome.getOrElse {
            throw if (it is KyException &&
                owner.owns(it)
            ) {
                ErrorInternals.of(it).copyFor(call)
            } else {
                it
            }
        }
        val origin = ResponseMetadata.of(response)
        return call.adopt(
            if (response.redirected()) {
                response
            } else {
                origin.withRequest(
                    WireRequests.completed(request),
                ).applyTo(response)
            },
        )
    }
}
