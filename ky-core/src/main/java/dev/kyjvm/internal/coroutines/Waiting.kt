package dev.kyjvm.internal.coroutines

import dev.kyjvm.engine.Scheduler
import dev.kyjvm.internal.threads.BatchingWorkers
import dev.kyjvm.internal.threads.Workers
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.withContext
import java.time.Duration
import java.util.concurrent.CompletionException
import java.util.concurrent.CompletionStage
import kotlin.coroutines.resume

// Failures cross coroutine boundaries as Results throughout, since in debug mode kotlinx.coroutines would otherwise
// copy a hook's exception, which must come out unchanged.

internal val javaThreads: CoroutineDispatcher = Workers.POOL.asCoroutineDispatcher()

/** For a call that only waits without a thread. Work that is known to block belongs on [javaThreads]. */
internal val batchingThreads: CoroutineDispatcher = BatchingWorkers.INSTANCE.asCoroutineDispatcher()

/** A coroutineScope whose failure comes out as the very object that was thrown. */
internal suspend inline fun <T> scoped(crossinline block: suspend CoroutineScope.() -> T): T =
    coroutineScope { runCatching { block() } }.getOrThrow()

/** Leaves the future running on cancellation, as other calls may be waiting for it too. */
internal suspend fun <T> CompletionStage<T>.awaitShared(): T =
    toCompletableFuture().let { if (it.isDone && !it.isCompletedExceptionally) it.join() else it.awaitCompletion() }

private suspend fun <T> CompletionStage<T>.awaitCompletion(): T = suspendCancellableCoroutine { waiter ->
    whenComplete { value, failure ->
        val cause = (failure as? CompletionException)?.cause ?: failure
        waiter.resume(if (cause == null) Result.success(value) else Result.failure(cause))
    }
}.getOrThrow()

internal suspend fun Scheduler.sleep(delay: Duration): Unit = suspendCancellableCoroutine { sleeper ->
    val ticket = schedule(delay) { sleeper.resume(Unit) }
    sleeper.invokeOnCancellation { ticket.cancel() }
}

/** Keeps blocking work off the caller's dispatcher, which may be a UI thread. A blocking call does it in place. */
internal suspend fun <T> onWorker(block: suspend () -> T): T {
    if (currentCoroutineContext().callingThread != null) return block()
    return withContext(javaThreads) { runCatching { block() } }.getOrThrow()
}
