package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.request.JsonBodies
import dev.kyjvm.internal.request.WireRequests
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock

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
    if (outcome is Response) {
        // A forced retry of a hook's answer goes to the network, and so must pass the call interceptors.
        return retrying(outcome) {
            intercepted(HookKind.CALL_INTERCEPTOR, request()) { request ->
                replaceRequest(request)
                onceAnAttempt()
            }
        }
    }
    // The call has one request and one attempt count, so an interceptor's overlapping proceeds take turns.
    val turn = Mutex()
    val response = intercepted(HookKind.CALL_INTERCEPTOR, request()) { request ->
        turn.withLock {
            startOver(request)
            retrying(null) { onceAnAttempt() }
        }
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
