package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.feature.auth.Tokens
import dev.kyjvm.internal.feature.breaker.Breakers
import dev.kyjvm.internal.feature.cache.CacheRules
import dev.kyjvm.internal.feature.dedupe.DedupeRules
import dev.kyjvm.internal.feature.hedge.HedgeSettings
import dev.kyjvm.internal.feature.ratelimit.RateRules
import dev.kyjvm.internal.format.json.JsonBodies
import dev.kyjvm.internal.options.Hooks
import dev.kyjvm.internal.request.WireRequests

/** The order of all stages. Each wraps what follows it. */
internal suspend fun <T> runCall(spec: CallSpec, reading: Reading<T>, caller: CallerSnapshot): T {
    val call = RunningCall(spec, reading, caller)
    return call.ending {
        call.observed {
            call.withCancelSignal { watchSignal ->
                call.withTotalTimeout { applyTotalTimeout ->
                    caller.context.requireWhole()
                    if (call.hasInitHooks) call.runInitHooks()
                    call.makeRequest()
                    watchSignal()
                    applyTotalTimeout()
                    call.validateRequest()
                    call.stampAndStart()
                    try {
                        reading.read(call)
                    } finally {
                        call.closeBodies()
                    }
                }
            }
        }
    }
}

/** The reading starts this, and then takes the body. */
internal suspend fun RunningCall.onceACall(): Response {
    readKeyStoreAhead()
    val outcome =
        if (settings[Hooks.KEY].of(
                HookKind.BEFORE_REQUEST,
            ).isEmpty()
        ) {
            null
        } else {
            runRequestHooks(HookKind.BEFORE_REQUEST)
        }
    if (outcome is Response) {
        // A forced retry of a hook's answer goes to the network, and so must pass the call interceptors.
        return retrying(firstAnswer = outcome) {
            throughCallInterceptors { request ->
                replaceRequest(request)
                onceAnAttempt()
            }
        }
    }
    val response = throughCallInterceptors { request ->
        startOver(request)
        retrying { onceAnAttempt() }
    }
    answeredBy(response)
    return if (stopped) response else checkStatus(response)
}

/** Runs inside the retry loop, which adds the beforeRetry hooks, the status check and the afterResponse hooks. */
internal suspend fun RunningCall.onceAnAttempt(): Response {
    val written = JsonBodies.written(withoutCredentialsIfForeign(), codec())
    return observedAttempt(written) { reading.attempt(this, written) }
}

/** The reading calls this for each attempt. */
internal suspend fun RunningCall.send(request: Request): Response = if (settings[Tokens.KEY].isNotEmpty() ||
    listOf(CacheRules.KEY, DedupeRules.KEY, Breakers.KEY, RateRules.KEY, HedgeSettings.DELAY).any {
        settings[it] !=
            null
    }
) {
    ATTEMPT_STAGES(request)
} else {
    onTheWire(request)
}

private val ATTEMPT_STAGES: Stages = listOf<suspend RunningCall.(Request, Stages) -> Response>(
    { request, next -> authorized(request, next) },
    RunningCall::cached,
    RunningCall::deduped,
    RunningCall::throughBreaker,
    RunningCall::rateLimited,
    RunningCall::hedged,
).foldRight<_, Stages>({ onTheWire(it) }) { stage, next -> { request -> stage(request, next) } }

private suspend fun RunningCall.onTheWire(request: Request): Response =
    withAttemptTimeout { timer -> followingRedirects(request) { hop, redirects -> onceAHop(hop, redirects, timer) } }

private suspend fun RunningCall.onceAHop(request: Request, redirects: Int, timer: Deadline): Response =
    withCookies(request) { hop ->
        intercepted(HookKind.INTERCEPT_HOP, WireRequests.completed(hop)) {
            val trace = trace()
            if (trace == null) exchange(it, timer, null) else tracedExchange(trace, it, redirects, timer)
        }
    }
