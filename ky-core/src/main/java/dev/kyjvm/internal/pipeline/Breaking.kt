package dev.kyjvm.internal.pipeline

import dev.kyjvm.CircuitOpenException
import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.feature.breaker.Breakers

internal suspend fun RunningCall.throughBreaker(request: Request, next: Stages): Response {
    val breakers = settings.breakers ?: return next(request)
    val pass = breakers.enter(request, settings.clock.instant())
    pass.refusedFor?.let { wait ->
        if (!breakers.answersWhenOpen) throw CircuitOpenException(wait, this)
        val seconds = (wait.toMillis() + 999) / 1000
        return finalAnswer(
            Response.of(request, 503).withStatus(503, "Circuit open").withHeader("Retry-After", "$seconds"),
        )
    }
    wasSent = false
    val result = runCatching { next(request) }
    val verdict = result.fold(
        { if (it.status() in breakers.failureStatusCodes) Breakers.Verdict.BAD else Breakers.Verdict.GOOD },
        { if (isServersFault(it)) Breakers.Verdict.BAD else Breakers.Verdict.NONE },
    )
    breakers.leave(pass, verdict, settings.clock.instant())
    return result.getOrThrow()
}

private fun RunningCall.isServersFault(failure: Throwable): Boolean = when (failure) {
    is KyException -> isBreak(failure)
    else -> wasSent && generateSequence(failure) { it.cause }.any { it is TimedOut }
}
