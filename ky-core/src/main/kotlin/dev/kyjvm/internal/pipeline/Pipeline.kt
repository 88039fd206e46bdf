package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.request.JsonBodies
import dev.kyjvm.internal.request.WireRequests

/** The order of all stages. Each wraps what follows it. */
internal suspend fun <T> runCall(spec: CallSpec, reading: Reading<T>): T {
    val call = RunningCall(spec, reading)
    return call.ending {
        call.withCancelSignal { watchSignal ->
            call.withTotalTimeout { applyTotalTimeout ->
                call.runInitHooks()
                watchSignal()
                applyTotalTimeout()
                reading.read(call.onceACall(), call)
            }
        }
    }
}

private suspend fun RunningCall.onceACall(): Response {
    val outcome = runRequestHooks(HookKind.BEFORE_REQUEST)
    if (outcome is Response) return retrying(outcome) { onceAnAttempt() }
    val response = intercepted(HookKind.CALL_INTERCEPTOR, request()) { request ->
        startOver(request)
        retrying(null) { onceAnAttempt() }
    }
    return if (stopped) response else checkStatus(response)
}

/** Runs inside the retry loop, which adds the beforeRetry hooks, the status check and the afterResponse hooks. */
private suspend fun RunningCall.onceAnAttempt(): Response {
    val written = JsonBodies.written(request(), codec())
    return withAttemptTimeout { timer ->
        followingRedirects(written) { request -> onceAHop(request, timer) }
    }
}

private suspend fun RunningCall.onceAHop(request: Request, timer: Deadline): Response =
    intercepted(HookKind.HOP_INTERCEPTOR, WireRequests.completed(request)) { exchange(it, timer) }
