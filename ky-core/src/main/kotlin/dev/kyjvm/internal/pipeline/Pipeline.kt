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
                try {
                    reading.read(call)
                } finally {
                    call.closeBodies()
                }
            }
        }
    }
}

/** The reading starts this, and then takes the body. */
internal suspend fun RunningCall.onceACall(): Response {
    val outcome = runRequestHooks(HookKind.BEFORE_REQUEST)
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
    return if (stopped) response else checkStatus(response)
}

/** Runs inside the retry loop, which adds the beforeRetry hooks, the status check and the afterResponse hooks. */
internal suspend fun RunningCall.onceAnAttempt(): Response {
    val written = JsonBodies.written(withoutCredentialsIfForeign(), codec())
    return reading.attempt(this, written) { prepared ->
        withAttemptTimeout { timer ->
            followingRedirects(prepared) { request -> onceAHop(request, timer) }
        }
    }
}

private suspend fun RunningCall.onceAHop(request: Request, timer: Deadline): Response = withCookies(request) { hop ->
    intercepted(HookKind.HOP_INTERCEPTOR, WireRequests.completed(hop)) { exchange(it, timer) }
}
