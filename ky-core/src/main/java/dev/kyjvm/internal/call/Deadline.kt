package dev.kyjvm.internal.call

import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.engine.Scheduler
import dev.kyjvm.internal.coroutines.scoped
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.job
import java.time.Duration
import java.util.concurrent.CancellationException

/** Why a block was cancelled when its time was up. It has no stack trace to fill in. */
internal class TimedOut : CancellationException("The time is up") {
    override fun fillInStackTrace(): Throwable = this
}

/** Inside a timed block, a timeout arrives as a cancellation. It becomes an error only where the block ends. */
internal fun Throwable.isCancellationByTimeout(): Boolean =
    this is CancellationException && generateSequence<Throwable>(this) { it.cause }.any { it is TimedOut }

/** Cancels a block when its time is up. Unlike withTimeout it can be set again, and follows the client's scheduler. */
internal class Deadline(private val job: Job, private val call: CallContext, @Volatile var message: () -> String) :
    Runnable {
    private var ticket: Scheduler.Ticket? = null

    /** What had not happened when the time ran out; null while it has not. */
    @Volatile var missed: String? = null
        private set

    /** The request that this deadline times, where the attempt's latest may be another. */
    @Volatile var underWay: UnderWay? = null

    /** Where the request was when the time ran out. */
    @Volatile var missedAt: Position? = null
        private set

    /** Starts anew; null stops it. */
    @Synchronized
    fun set(limit: Duration?) {
        ticket?.cancel()
        ticket = limit?.let { call.scheduler().schedule(it, this) }
    }

    /** Times another wait with its own message, and stops after it. */
    inline fun <T> during(limit: Duration?, noinline itsMessage: () -> String, wait: () -> T): T {
        val outer = message
        message = itsMessage
        set(limit)
        try {
            return wait()
        } finally {
            set(null)
            message = outer
        }
    }

    override fun run() {
        missedAt = (underWay ?: call.attempt.underWay)?.position()
        missed = message()
        job.cancel(TimedOut())
    }
}

/** Runs the block, and fails with a RequestTimeoutException of this message once its deadline has passed. */
internal suspend inline fun <T> CallContext.within(
    limit: Duration?,
    noinline message: () -> String,
    crossinline block: suspend (Deadline) -> T,
): T {
    var deadline: Deadline? = null
    try {
        return scoped {
            val started = Deadline(coroutineContext.job, this@within, message)
            deadline = started
            started.set(limit)
            block(started)
        }
    } catch (cancellation: CancellationException) {
        currentCoroutineContext().ensureActive()
        val missed = deadline?.missed ?: throw cancellation
        val position = deadline?.missedAt
        throw RequestTimeoutException(missed, this, position?.phase, position?.address)
    } finally {
        deadline?.set(null)
    }
}
