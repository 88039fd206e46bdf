package dev.kyjvm.internal.pipeline

import dev.kyjvm.CallEvent
import dev.kyjvm.CallState
import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.json.Violation
import java.time.Duration

internal fun moment(call: CallState, elapsed: Duration): CallEvent = object : CallEvent {
    override fun call() = call

    override fun elapsed() = elapsed
}

internal fun CallEvent.attempt(
    request: Request,
    duration: Duration,
    response: Response?,
    error: KyException?,
): CallEvent.Attempt = object : CallEvent.Attempt, CallEvent by this {
    override fun request() = request

    override fun duration() = duration

    override fun response() = response

    override fun error() = error
}

internal fun CallEvent.retry(error: KyException, delay: Duration): CallEvent.Retry =
    object : CallEvent.Retry, CallEvent by this {
        override fun error() = error

        override fun delay() = delay
    }

internal fun CallEvent.violations(violations: List<Violation>, response: Response): CallEvent.Violations =
    object : CallEvent.Violations, CallEvent by this {
        override fun violations() = violations

        override fun response() = response
    }

internal fun CallEvent.success(response: Response): CallEvent.Success = object : CallEvent.Success, CallEvent by this {
    override fun response() = response
}

internal fun CallEvent.failure(error: Throwable, afterSuccess: Boolean): CallEvent.Failure =
    object : CallEvent.Failure, CallEvent by this {
        override fun error() = error

        override fun afterSuccess() = afterSuccess
    }
