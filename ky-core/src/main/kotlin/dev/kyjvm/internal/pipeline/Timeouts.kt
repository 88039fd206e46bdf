package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.engine.Scheduler
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.job
import java.time.Duration
import java.util.concurrent.CancellationException
import java.util.concurrent.atomic.AtomicReference

/** Cancels a block when its time is up. Unlike withTimeout it can be set again, and follows the client's scheduler. */
internal class Deadline(private val job: Job, private val call: RunningCall) {
    private val ticket = AtomicReference<Scheduler.Ticket?>()

    @Volatile var expired = false
        private set

    /** Starts anew; null stops it. */
    fun set(limit: Duration?) {
        val next = limit?.let {
            call.scheduler.schedule(it) {
                expired = true
                job.cancel()
            }
        }
        ticket.getAndSet(next)?.cancel()
    }
}

internal suspend fun <T> RunningCall.within(limit: Duration?, expiry: () -> String, block: suspend (Deadline) -> T): T {
    var deadline: Deadline? = null
    try {
        return scoped {
            val started = Deadline(coroutineContext.job, this@within)
            deadline = started
            started.set(limit)
            block(started)
        }
    } catch (cancellation: CancellationException) {
        currentCoroutineContext().ensureActive()
        throw if (deadline?.expired == true) RequestTimeoutException(expiry(), this) else cancellation
    } finally {
        deadline?.set(null)
    }
}

internal suspend fun <T> RunningCall.withAttemptTimeout(block: suspend (Deadline) -> T): T {
    onPhase?.invoke()
    return within(settings.timeout, ::noResponse, block)
}

internal fun RunningCall.noResponse() = "no response within ${settings.timeout?.toMillis()} ms; timeout sets this limit"

/** The block is handed a function that takes up a limit which the init hooks changed. */
internal suspend fun <T> RunningCall.withTotalTimeout(block: suspend (() -> Unit) -> T): T {
    val first = settings.totalTimeout
    if (first == null && settings.hooks(HookKind.INIT).isEmpty()) return block {}
    val clock = settings.clock
    val start = clock.instant()
    val expiry = { "not finished within ${settings.totalTimeout?.toMillis()} ms; totalTimeout sets this limit" }
    return within(first, expiry) { deadline ->
        block {
            val limit = settings.totalTimeout
            val spent = Duration.between(start, clock.instant())
            if (limit != first) deadline.set(limit?.minus(spent)?.coerceAtLeast(Duration.ZERO))
        }
    }
}
