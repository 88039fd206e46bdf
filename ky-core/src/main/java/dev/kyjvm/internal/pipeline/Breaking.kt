package dev.kyjvm.internal.pipeline

import dev.kyjvm.CircuitOpenException
import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.feature.breaker.Breakers
import dev.kyjvm.internal.options.CallSettings

internal suspend fun RunningCall.throughBreaker(request: Request, next: Stages): Response {
    val breakers = settings[Breakers.KEY] ?: return next(request)
    val pass = breakers.enter(request, settings[CallSettings.CLOCK].instant())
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
    breakers.leave(pass, verdict, settings[CallSettings.CLOCK].instant())
    return result.getOrThrow()
}

private fun RunningCall.isServersFault(failure: Throwable): Boolean = when (failure) {
    is KyException -> isBreak(failure)
    else -> wasSent && generateSequence(failure) { it.cause }.any { it is TimedOut }
}
