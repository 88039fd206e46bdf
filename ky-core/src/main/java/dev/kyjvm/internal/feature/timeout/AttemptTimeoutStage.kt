package dev.kyjvm.internal.feature.timeout

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.ATTEMPT_DEADLINE
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.ServerWaitEvent
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.noResponse
import dev.kyjvm.internal.call.report
import dev.kyjvm.internal.call.within

/**
 * Bounds the wait for the response's head by `timeout`, over all redirects. It stands inside every plugin, so time in
 * their queues does not count, and each hedged request has a limit of its own. The exchange times the body.
 */
internal object AttemptTimeoutStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val call = chain.call
        chain.report(ServerWaitEvent.SENT)
        try {
            return call.within(call.options.timeout(), call::noResponse) { deadline ->
                chain.with(ATTEMPT_DEADLINE, deadline).proceed(request)
            }
        } finally {
            chain.report(ServerWaitEvent.ENDED)
        }
    }
}
