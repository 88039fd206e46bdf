package dev.kyjvm.internal.coroutines

import dev.kyjvm.internal.threads.RealTime
import dev.kyjvm.internal.threads.Workers
import kotlinx.coroutines.CoroutineDispatcher
import java.time.Duration
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.locks.LockSupport
import kotlin.coroutines.CoroutineContext

private val PATIENCE = Duration.ofMillis(100)
private const val IDLE = 0L

/**
 * Runs a call on the thread that waits for it, so that the user's code sees that thread's thread-locals. While no
 * thread waits, as between two items of a stream, the call runs on workers.
 *
 * An interceptor may start the rest of the call and then wait for it in a way that we cannot see, such as on a latch.
 * So the tasks that queue behind code which keeps the thread waiting go to the workers too.
 */
internal class CallingThread(private val onInterrupt: () -> Unit) : CoroutineDispatcher() {
    private val tasks = ConcurrentLinkedQueue<Runnable>()
    private var turns = 0L

    @Volatile private var thread: Thread? = null

    /** Numbers the stretch of work that the thread is busy with. */
    @Volatile private var turn = IDLE

    @Volatile private var stuckTurn = IDLE

    /** How many of this call's hooks are on the thread's stack. */
    var runningHooks = 0

    val isCurrent: Boolean get() = thread === Thread.currentThread()

    override fun dispatch(context: CoroutineContext, block: Runnable) {
        tasks.add(block)
        val waiter = thread
        val busyWith = turn
        when {
            waiter == null -> handToWorkers()
            busyWith == IDLE -> LockSupport.unpark(waiter)
            busyWith == stuckTurn && waiter.isWaiting -> handToWorkers()
            else -> watch(busyWith)
        }
    }

    /** Gives this thread to the call. What the block dispatches waits for [runUntil]. */
    fun <T> lend(block: () -> T): T {
        thread = Thread.currentThread()
        try {
            return block()
        } finally {
            thread = null
            handToWorkers()
        }
    }

    /** Runs tasks until the condition holds, the thread is interrupted, or the time is up. */
    fun runUntil(limitNanos: Long = Long.MAX_VALUE, condition: () -> Boolean) {
        val isTimed = limitNanos != Long.MAX_VALUE
        val start = if (isTimed) System.nanoTime() else 0
        val isInsideTask = turn != IDLE
        while (!condition() && !Thread.currentThread().isInterrupted) {
            val left = if (isTimed) limitNanos - (System.nanoTime() - start) else limitNanos
            if (left <= 0) break
            turn = IDLE
            val task = tasks.poll()
            if (task != null) {
                beginTurn()
                task.run()
            } else if (isTimed) {
                LockSupport.parkNanos(this, left)
            } else {
                LockSupport.park(this)
            }
        }
        if (isInsideTask) beginTurn() else turn = IDLE
    }

    /** Makes [runUntil] look at its condition again. */
    fun wake() {
        if (!isCurrent) LockSupport.unpark(thread)
    }

    /** Turns an interrupt into the call's cancellation. Inside a hook, the interrupt is that hook's to see first. */
    fun takeInterrupt() {
        if (runningHooks == 0 && Thread.interrupted()) onInterrupt()
    }

    private fun beginTurn() {
        turn = ++turns
        if (tasks.isNotEmpty()) watch(turns)
    }

    private fun watch(watched: Long) {
        RealTime.INSTANCE.schedule(PATIENCE) {
            if (turn == watched && tasks.isNotEmpty()) {
                if (thread?.isWaiting == true) {
                    stuckTurn = watched
                    handToWorkers()
                } else {
                    watch(watched)
                }
            }
        }
    }

    private fun handToWorkers() {
        while (true) Workers.POOL.execute(tasks.poll() ?: return)
    }
}

private val Thread.isWaiting: Boolean get() = state.let {
    it == Thread.State.WAITING || it == Thread.State.TIMED_WAITING
}
