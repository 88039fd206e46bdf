package dev.kyjvm.internal.call

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock

/**
 * Stands outside the call interceptors. An error status that one of them answers with fails the call like any other.
 */
internal object StatusCheckStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val response = chain.proceed(request)
        val attempt = chain.call.attempt
        attempt.response = response
        if (!attempt.isCalledOff) chain.call.checkStatus(response)
        return response
    }
}

/** Stands inside the call interceptors. A call has one attempt at a time, so proceeds that overlap take turns. */
internal class TakeTurnsStage : Stage {
    private val turn = Mutex()

    override suspend fun intercept(request: Request, chain: Chain): Response = turn.withLock {
        chain.call.replaceRequest(request)
        chain.proceed(chain.call.request())
    }
}
