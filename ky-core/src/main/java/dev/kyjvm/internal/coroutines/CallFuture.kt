package dev.kyjvm.internal.coroutines

import dev.kyjvm.internal.threads.BatchingWorkers
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.launch
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionException
import java.util.concurrent.TimeUnit
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

/** A future whose cancellation, or that of any future derived from it, cancels the call. */
internal class CallFuture<T> private constructor(private val job: Job, private val callingThread: CallingThread?) :
    CompletableFuture<T>() {
    override fun <U> newIncompleteFuture(): CompletableFuture<U> = CallFuture(job, callingThread)

    override fun cancel(mayInterruptIfRunning: Boolean): Boolean {
        // The future is marked first. Otherwise the ending call could complete it as failed, not as cancelled.
        val isCancelled = super.cancel(mayInterruptIfRunning)
        if (isCancelled) job.cancel()
        return isCancelled
    }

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

    /** An interceptor of a blocking call waits on the thread that the rest of the call needs, so it does that work. */
    private fun runCallMeanwhile(limitNanos: Long) {
        if (isDone) return
        BatchingWorkers.stepAside()
        if (callingThread?.isCurrent != true) return
        whenComplete { _, _ -> callingThread.wake() }
        callingThread.runUntil(limitNanos) { isDone }
    }

    /** orTimeout and complete end a future from outside, and then nobody waits for the call any more. */
    private fun cancelJobWhenDone() {
        whenComplete { _, _ -> if (job.isActive) job.cancel() }
    }

    companion object {
        /** Runs the block on this dispatcher, whatever the scope's own is. */
        @OptIn(ExperimentalCoroutinesApi::class)
        fun <T> start(
            scope: CoroutineScope,
            dispatcher: CoroutineDispatcher = javaThreads,
            block: suspend () -> T,
        ): CompletableFuture<T> {
            var result: Result<T>? = null
            // ATOMIC, so that a call that is cancelled before it starts still runs its onFinally hooks.
            val job = scope.launch(dispatcher, CoroutineStart.ATOMIC) {
                result = runCatching { block() }
            }
            val future = CallFuture<T>(job, dispatcher as? CallingThread)
            job.invokeOnCompletion { cancellation ->
                val outcome = result ?: Result.failure(checkNotNull(cancellation))
                outcome.onSuccess(future::complete).onFailure(future::completeExceptionally)
            }
            future.cancelJobWhenDone()
            return future
        }

        /**
         * Runs the block on the scope's own dispatcher, unless [place] names another. The future completes inside the
         * coroutine. So what is chained to it runs in the caller's context, and has run by the time that the scope
         * ends.
         */
        @OptIn(ExperimentalCoroutinesApi::class)
        fun <T> startInPlace(
            scope: CoroutineScope,
            place: CoroutineContext = EmptyCoroutineContext,
            block: suspend () -> T,
        ): CompletableFuture<T> {
            val job = Job(scope.coroutineContext[Job])
            val future = CallFuture<T>(job, scope.coroutineContext.callingThread)
            future.cancelJobWhenDone()
            scope.launch(place + job, CoroutineStart.ATOMIC) {
                try {
                    future.complete(block())
                } catch (failure: Throwable) {
                    // Whoever waits unwraps one CompletionException, which must not be the one that a hook threw.
                    val wrapped = if (failure is CompletionException) CompletionException(failure) else failure
                    future.completeExceptionally(wrapped)
                }
            }
            return future
        }
    }
}
