package dev.kyjvm.internal.pipeline

import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.launch
import java.util.concurrent.CompletableFuture

/** A future whose cancellation, or that of any future derived from it, cancels the call. */
internal class CallFuture<T> private constructor(private val job: Job) : CompletableFuture<T>() {
    override fun <U> newIncompleteFuture(): CompletableFuture<U> = CallFuture(job)

    // This future first, or the ending call could complete it as failed before it is marked cancelled.
    override fun cancel(mayInterruptIfRunning: Boolean): Boolean =
        super.cancel(mayInterruptIfRunning).also { cancelled -> if (cancelled) job.cancel() }

    companion object {
        // ATOMIC, so that a call that is cancelled before it starts still runs its onFinally hooks.
        @OptIn(ExperimentalCoroutinesApi::class)
        fun <T> start(scope: CoroutineScope, block: suspend () -> T): CompletableFuture<T> {
            var result: Result<T>? = null
            val job = scope.launch(javaThreads, CoroutineStart.ATOMIC) { result = runCatching { block() } }
            val future = CallFuture<T>(job)
            job.invokeOnCompletion { cancellation ->
                (
                    result ?: Result.failure(
                        checkNotNull(cancellation),
                    )
                    ).fold(future::complete, future::completeExceptionally)
            }
            // orTimeout and complete end a future from outside, and then nobody waits for the call.
            future.whenComplete { _, _ -> job.cancel() }
            return future
        }
    }
}
