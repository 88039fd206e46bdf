package dev.kyjvm.internal.coroutines

import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.DelicateCoroutinesApi
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.GlobalScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.launch
import java.util.concurrent.CancellationException
import java.util.concurrent.TimeUnit
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

/** How long a thread that has cancelled its call stays for the call's last hooks. Workers run what is left. */
private val WINDING_DOWN_NANOS = TimeUnit.SECONDS.toNanos(1)

/** Runs the block on this thread. An interrupt cancels it, and stays set. */
internal fun <T> blocking(context: CoroutineContext = EmptyCoroutineContext, block: suspend () -> T): T {
    val run = BlockingRun<T>()
    run.driveAfter({ run.start(context, block) }) { run.outcome != null }
    val outcome = run.outcome ?: throw interrupted()
    return outcome.getOrThrow()
}

internal fun interrupted() = CancellationException("The calling thread was interrupted")

/** A coroutine that runs on whichever thread waits for it. One thread at a time may drive it. */
internal class BlockingRun<T> {
    private val callingThread = CallingThread(::cancelForInterrupt)
    private var interruptTaken = false

    @Volatile private var job: Job? = null

    @Volatile var outcome: Result<T>? = null
        private set

    /**
     * ATOMIC, so that a call that is cancelled before it starts still runs its onFinally hooks. The context names the
     * parent job, if there is one.
     */
    @OptIn(ExperimentalCoroutinesApi::class, DelicateCoroutinesApi::class)
    fun start(context: CoroutineContext, block: suspend () -> T) {
        job = GlobalScope.launch(context + callingThread, CoroutineStart.ATOMIC) {
            outcome = runCatching { block() }
            callingThread.wake()
        }
    }

    /**
     * Takes the first step, and then runs the coroutine until the condition holds. An interrupt cancels the coroutine
     * instead, and is set again when this returns.
     */
    fun driveAfter(firstStep: () -> Unit, condition: () -> Boolean) = callingThread.lend {
        try {
            firstStep()
            callingThread.runUntil { interruptTaken || condition() }
            callingThread.takeInterrupt()
            if (job?.isCancelled == true) callingThread.runUntil(WINDING_DOWN_NANOS) { outcome != null }
        } finally {
            if (interruptTaken) Thread.currentThread().interrupt()
            interruptTaken = false
        }
    }

    /** Any thread may call this. */
    fun cancel(cause: CancellationException) {
        job?.cancel(cause)
        callingThread.wake()
    }

    /** Makes the driving thread look at its condition again. */
    fun wake() = callingThread.wake()

    private fun cancelForInterrupt() {
        interruptTaken = true
        cancel(interrupted())
    }
}
