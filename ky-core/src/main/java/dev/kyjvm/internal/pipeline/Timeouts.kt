package dev.kyjvm.internal.pipeline

import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.engine.Scheduler
import dev.kyjvm.internal.feature.timeout.TimeoutSettings
import dev.kyjvm.internal.options.CallSettings
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.job
import java.time.Duration
import java.util.concurrent.CancellationException

/** Why a block was cancelled when its time was up, which a breaker counts. It has no stack trace to fill in. */
internal class TimedOut : CancellationException("The time is up") {
    override fun fillInStackTrace(): Throwable = this
}

/** Cancels a block when its time is up. Unlike withTimeout it can be set again, and follows the client's scheduler. */
internal class Deadline(private val job: Job, private val call: RunningCall, @Volatile var expiry: () -> String) :
    Runnable {
    private var ticket: Scheduler.Ticket? = null

    /** What had not happened when the time ran out. */
    @Volatile var missed: String? = null
        private set

    /** Starts anew; null stops it. */
    @Synchronized
    fun set(limit: Duration?) {
        ticket?.cancel()
        ticket = limit?.let { call.scheduler.schedule(it, this) }
    }

    /** Times another phase, and stops after it. */
    inline fun <T> during(limit: Duration?, noinline itsExpiry: () -> String, phase: () -> T): T {
        val outer = expiry
        expiry = itsExpiry
        set(limit)
        try {
            return phase()
        } finally {
            set(null)
            expiry = outer
        }
    }

    override fun run() {
        missed = expiry()
        job.cancel(TimedOut())
    }
}

internal suspend inline fun <T> RunningCall.within(
    limit: Duration?,
    noinline expiry: () -> String,
    crossinline block: suspend (Deadline) -> T,
): T {
    var deadline: Deadline? = null
    try {
        return scoped {
            val started = Deadline(coroutineContext.job, this@within, expiry)
            deadline = started
            started.set(limit)
            block(started)
        }
    } catch (cancellation: CancellationException) {
        currentCoroutineContext().ensureActive()
        throw deadline?.missed?.let { RequestTimeoutException(it, this) } ?: cancellation
    } finally {
        deadline?.set(null)
    }
}

internal suspend inline fun <T> RunningCall.withAttemptTimeout(crossinline block: suspend (Deadline) -> T): T {
    wasSent = true
    onPhase?.invoke()
    return within(settings[TimeoutSettings.TIMEOUT], ::noResponse) { block(it) }
}

internal fun RunningCall.noResponse() =
    "no response within ${settings[TimeoutSettings.TIMEOUT]?.toMillis()} ms; timeout sets this limit"

/** The block is handed a function that takes up a limit which the init hooks changed. */
internal suspend inline fun <T> RunningCall.withTotalTimeout(crossinline block: suspend (() -> Unit) -> T): T =
    if (settings[TimeoutSettings.TOTAL_TIMEOUT] == null && !hasInitHooks) block {} else timingAll { block(it) }

internal suspend fun <T> RunningCall.timingAll(block: suspend (() -> Unit) -> T): T {
    val first = settings[TimeoutSettings.TOTAL_TIMEOUT]
    val clock = settings[CallSettings.CLOCK]
    val start = clock.instant()
    val expiry = {
        "not finished within ${settings[TimeoutSettings.TOTAL_TIMEOUT]?.toMillis()} ms; totalTimeout sets this limit"
    }
    return within(first, expiry) { deadline ->
        block {
            val limit = settings[TimeoutSettings.TOTAL_TIMEOUT]
            val spent = Duration.between(start, clock.instant())
            if (limit != first) deadline.set(limit?.minus(spent)?.coerceAtLeast(Duration.ZERO))
        }
    }
}
