package dev.kyjvm.internal.coroutines

import dev.kyjvm.internal.context.CallerContext
import dev.kyjvm.internal.threads.Interruption
import dev.kyjvm.internal.threads.Workers
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.yield
import java.util.concurrent.Executor
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.resume

// Where the user's Java code runs. It may block, and a timeout or cancellation interrupts it.

internal val CoroutineContext.callingThread: CallingThread? get() = this[ContinuationInterceptor] as? CallingThread

/** Runs a hook or supplier on the thread that waits for the call, or else on a worker. */
internal suspend fun <T> runJavaHook(hook: () -> T): T {
    val context = currentCoroutineContext()
    val callingThread = context.callingThread
    // The call may have moved to a worker while its thread was held up.
    if (callingThread?.isCurrent == false) yield()
    if (callingThread?.isCurrent != true) return onOwnWorker(hook)
    callingThread.takeInterrupt()
    context.ensureActive()
    return callingThread.runInterruptibly(hook)
}

/** Runs listeners where the call is running, even if it is cancelled. Only a calling thread is interrupted. */
internal suspend fun runListeners(listeners: () -> Unit) {
    val context = currentCoroutineContext()
    val callingThread = context.callingThread?.takeIf { it.isCurrent }
    callingThread?.takeInterrupt()
    if (callingThread != null && context.isActive) callingThread.runInterruptibly(listeners) else listeners()
}

/** Lets an engine's thread have listeners and suppliers run by the thread that waits for the call, if one does. */
@OptIn(ExperimentalCoroutinesApi::class)
internal suspend fun callingThreadAsExecutor(): Executor? {
    val context = currentCoroutineContext().takeIf { it.callingThread != null } ?: return null
    return Executor { task ->
        CoroutineScope(context).launch(start = CoroutineStart.ATOMIC) { runListeners(task::run) }
    }
}

/** It never suspends: the continuation is only the way to hear of a cancellation at once. */
private suspend fun <T> CallingThread.runInterruptibly(code: () -> T): T = suspendCancellableCoroutine { waiter ->
    val interruption = Interruption()
    waiter.invokeOnCancellation { interruption.fire() }
    runningHooks++
    val result = runCatching { interruption.run(code) }
    runningHooks--
    takeInterrupt()
    waiter.resume(result)
}.getOrThrow()

/** A cancellation does not wait for the hook, which may ignore its interrupt, as join() does. */
private suspend fun <T> onOwnWorker(hook: () -> T): T {
    currentCoroutineContext().ensureActive()
    // A response that is read after its call has no context but that of its reader.
    val callers = currentCoroutineContext()[CarriedContext]?.callers ?: CallerContext.capture(emptyList(), false)
    return suspendCancellableCoroutine<Result<T>> { waiter ->
        val task = Workers.POOL.submit {
            val result = runCatching {
                callers.makeCurrent().use {
                    callers.throwCarrierFailure()
                    hook()
                }
            }
            waiter.resume(result)
        }
        waiter.invokeOnCancellation { task.cancel(true) }
    }.getOrThrow()
}
