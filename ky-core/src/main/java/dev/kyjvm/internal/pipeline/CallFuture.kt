package dev.kyjvm.internal.pipeline

import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.launch
import java.util.concurrent.CompletableFuture
import java.util.concurrent.TimeUnit

/** A future whose cancellation, or that of any future derived from it, cancels the call. */
internal class CallFuture<T> private constructor(private val job: Job, private val callingThread: CallingThread?) :
    CompletableFuture<T>() {
    override fun <U> newIncompleteFuture(): CompletableFuture<U> = CallFuture(job, callingThread)

    // This future first, or the ending call could complete it as failed before it is marked cancelled.
    override fun cancel(mayInterruptIfRunning: Boolean): Boolean =
        super.cancel(mayInterruptIfRunning).also { cancelled -> if (cancelled) job.cancel() }

    override fun join(): T {
        runCallMeanwhile(Long.MAX_VALUE)
        return super.join()
    }

    override fun get(): T {
        runCallMeanwhile(Long.MAX_VALUE)
        return super.get()
    }

    override fun get(timeout: Long, unit: TimeUnit): T {
        val start = System.nanoTime()
        val limit = unit.toNanos(timeout).coerceAtLeast(0)
        runCallMeanwhile(limit)
        return super.get(limit - (System.nanoTime() - start), TimeUnit.NANOSECONDS)
    }

    /** An interceptor of a blocking call waits on the very thread that the rest of the call needs. */
    private fun runCallMeanwhile(limitNanos: Long) {
        if (callingThread?.isCurrent != true || isDone) return
        whenComplete { _, _ -> callingThread.wake() }
        callingThread.runUntil(limitNanos) { isDone }
    }

    companion object {
        // ATOMIC, so that a call that is cancelled before it starts still runs its onFinally hooks.
        @OptIn(ExperimentalCoroutinesApi::class)
        fun <T> start(
            scope: CoroutineScope,
            callingThread: CallingThread? = null,
            block: suspend () -> T,
        ): CompletableFuture<T> {
            var result: Result<T>? = null
            val job = scope.launch(callingThread ?: javaThreads, CoroutineStart.ATOMIC) {
                result =
                    runCatching { block() }
            }
            val future = CallFuture<T>(job, callingThread)
            job.invokeOnCompletion { cancellation ->
                val outcome = result ?: Result.failure(checkNotNull(cancellation))
                outcome.fold(future::complete, future::completeExceptionally)
            }
            // orTimeout and complete end a future from outside, and then nobody waits for the call.
            future.whenComplete { _, _ -> job.cancel() }
            return future
        }
    }
}
