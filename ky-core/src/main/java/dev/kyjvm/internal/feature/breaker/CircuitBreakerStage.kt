package dev.kyjvm.internal.feature.breaker

import dev.kyjvm.CircuitOpenException
import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.finalAnswer
import dev.kyjvm.internal.call.isCancellationByTimeout
import dev.kyjvm.internal.call.isOutage
import dev.kyjvm.internal.call.onServerWait
import java.util.concurrent.atomic.AtomicBoolean

internal class CircuitBreakerStage(private val breakers: Breakers) : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val call = chain.call
        val pass = breakers.enter(request, call.now())
        pass.refusedFor?.let { wait ->
            if (!breakers.answersWhenOpen) throw CircuitOpenException(wait, call)
            val seconds = (wait.toMillis() + 999) / 1000
            return call.finalAnswer(
                Response.of(request, 503).withStatus(503, "Circuit open").withHeader("Retry-After", "$seconds"),
            )
        }
        val wasSent = AtomicBoolean()
        val result = runCatching { chain.onServerWait { wasSent.set(true) }.proceed(request) }
        val verdict = when (val failure = result.exceptionOrNull()) {
            null -> if (result.getOrThrow().status() in
                breakers.failureStatusCodes
            ) {
                Breakers.Verdict.BAD
            } else {
                Breakers.Verdict.GOOD
            }

            is KyException -> if (call.isOutage(failure)) Breakers.Verdict.BAD else Breakers.Verdict.NONE

            else -> if (wasSent.get() &&
                failure.isCancellationByTimeout()
            ) {
                Breakers.Verdict.BAD
            } else {
                Breakers.Verdict.NONE
            }
        }
        breakers.leave(pass, verdict, call.now())
        return result.getOrThrow()
    }
}
