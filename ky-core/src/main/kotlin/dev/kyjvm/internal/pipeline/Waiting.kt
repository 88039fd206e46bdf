package dev.kyjvm.internal.pipeline

import dev.kyjvm.engine.Scheduler
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.cancel
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.suspendCancellableCoroutine
import java.time.Duration
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletionException
import java.util.concurrent.CompletionStage
import java.util.concurrent.ExecutorService
import java.util.concurrent.Executors
import kotlin.coroutines.resume

// Failures cross coroutine boundaries as Results throughout, since in debug mode kotlinx.coroutines would otherwise
// copy a hook's exception, which must come out unchanged.

/** Runs Java callers' code. It has no bound, so that code that blocks on another call cannot starve that call. */
internal val javaPool: ExecutorService = Executors.newCachedThreadPool(RealTime.daemons("ky-call"))
internal val javaThreads: CoroutineDispatcher = javaPool.asCoroutineDispatcher()

internal suspend fun <T> scoped(block: suspend CoroutineScope.() -> T): T =
    coroutineScope { runCatching { block() } }.getOrThrow()

/** Leaves the stage running on cancellation, as other calls may be waiting for it too. */
internal suspend fun <T> CompletionStage<T>.awaitShared(): T = suspendCancellableCoroutine { waiter ->
    whenComplete { value, failure ->
        val cause = (failure as? CompletionException)?.cause ?: failure
        waiter.resume(if (cause == null) Result.success(value) else Result.failure(cause))
    }
}.getOrThrow()

internal suspend fun Scheduler.sleep(delay: Duration): Unit = suspendCancellableCoroutine { sleeper ->
    val ticket = schedule(delay) { sleeper.resume(Unit) }
    sleeper.invokeOnCancellation { ticket.cancel() }
}

/** Runs the block on this thread. An interrupt cancels it, and stays set. */
internal fun <T> blocking(block: suspend () -> T): T = try {
    runBlocking {
        if (Thread.currentThread().isInterrupted) cancel("The calling thread was interrupted")
        runCatching { block() }
    }
} catch (interrupt: InterruptedException) {
    Thread.currentThread().interrupt()
    throw CancellationException("The calling thread was interrupted").apply { initCause(interrupt) }
}.getOrThrow()
