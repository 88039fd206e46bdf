package dev.kyjvm.internal.bridge

import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.call.CallerSnapshot
import dev.kyjvm.internal.coroutines.BlockingRun
import dev.kyjvm.internal.coroutines.interrupted
import kotlinx.coroutines.channels.Channel
import java.util.concurrent.CancellationException
import java.util.concurrent.locks.ReentrantLock
import kotlin.concurrent.withLock

/**
 * A call's items for a thread that blocks for them. The call starts at the first item, and runs on the thread that asks
 * for the next. A failure comes out as it is. Any thread may close it.
 */
public class BlockingItems<T> internal constructor(
    private val spec: CallSpec,
    private val giveBack: (T) -> Unit = {},
    private val produce: suspend (CallerSnapshot, suspend (T) -> Unit) -> Unit,
) : Iterator<T>,
    AutoCloseable {
    private val run = BlockingRun<Unit>()
    private val reading = ReentrantLock()
    private val demand = Channel<Unit>(Channel.CONFLATED)
    private var started = false

    @Volatile private var offered: Offer<T>? = null

    @Volatile private var closed = false

    private class Offer<T>(val item: T)

    override fun hasNext(): Boolean = reading.withLock {
        if (offered == null && run.outcome == null && !closed) {
            run.driveAfter(::askForItem) { offered != null || run.outcome != null || closed }
            if (Thread.currentThread().isInterrupted && run.outcome?.isSuccess != true) {
                close()
                giveBackOffer()
                throw interrupted()
            }
        }
        if (closed) {
            giveBackOffer()
            throw closedStream()
        }
        if (offered == null) run.outcome?.getOrThrow()
        offered != null
    }

    override fun next(): T = reading.withLock {
        if (!hasNext()) throw NoSuchElementException()
        checkNotNull(offered).item.also { offered = null }
    }

    override fun close() {
        closed = true
        val cancel = { run.cancel(closedStream()) }
        // Where a thread is reading, that one sees the call to its end.
        if (reading.isHeldByCurrentThread || !reading.tryLock()) return cancel()
        try {
            if (run.outcome == null) run.driveAfter(cancel) { true }
            giveBackOffer()
        } finally {
            reading.unlock()
        }
    }

    private fun giveBackOffer() {
        offered?.let { giveBack(it.item) }
        offered = null
    }

    private fun askForItem() {
        if (started) {
            demand.trySend(Unit)
            return
        }
        started = true
        val caller = CallerSnapshot(spec)
        run.start(caller.carried) { produce(caller, ::offer) }
        if (closed) run.cancel(closedStream())
    }

    private suspend fun offer(item: T) {
        offered = Offer(item)
        run.wake()
        demand.receive()
    }

    private fun closedStream() = CancellationException("The stream is closed")
}
