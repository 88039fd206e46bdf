package dev.kyjvm.internal.bridge

import dev.kyjvm.WebSocketClosedException
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.read.websocket.Hold
import dev.kyjvm.internal.read.websocket.Inbox
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.launch
import java.util.concurrent.CompletableFuture
import java.util.concurrent.ConcurrentLinkedDeque

/**
 * A way to take a WebSocket's messages. Each goes to one reader, and a reader that leaves takes none with it. [decode]
 * hands over nothing for a message that is skipped.
 */
public class WebSocketReader<T> internal constructor(
    private val socket: OpenWebSocket,
    private val hold: Hold?,
    private val decode: suspend (Inbox.Incoming, (T) -> Unit) -> Unit,
) {
    private val session = socket.session
    private val inbox = session.inbox

    private inner class Taken(val incoming: Inbox.Incoming, val item: T)

    private inner class SuspendedTurn : Inbox.Turn(hold) {
        @Volatile override var isOver = false
    }

    /** Anyone can complete the future, so only its value shows whether the message was handed over. */
    private inner class FutureTurn : Inbox.Turn(hold) {
        val future = CompletableFuture<T>()

        @Volatile var taken: Taken? = null

        @Volatile var hasStopped = false

        private val wasHandedOver: Boolean
            get() = future.isDone && !future.isCompletedExceptionally &&
                taken?.let { it.item === future.join() } == true

        override val isOver: Boolean get() = hasStopped || wasHandedOver

        override fun unclaimed(): Inbox.Incoming? = taken?.incoming?.takeUnless { wasHandedOver }
    }

    public suspend fun awaitOne(): T = (takeInTurn() ?: closed()).item

    /** The future has its place among the readers when this returns. */
    public fun startOne(): CompletableFuture<T> {
        val turn = FutureTurn()
        val stop = {
            turn.hasStopped = true
            inbox.moveOn(turn)
        }
        inbox.enqueue(turn)
        val taking = socket.caller.ownScope().launch(javaThreads) {
            runCatching { take(turn) ?: closed() }
                .onSuccess {
                    turn.taken = it
                    turn.future.complete(it.item)
                }.onFailure {
                    stop()
                    turn.future.completeExceptionally(it)
                }
        }
        taking.invokeOnCompletion { stop() }
        turn.future.whenComplete { _, _ -> taking.cancel() }
        return turn.future
    }

    /** Not made by `flow`, whose `emit` would drop a message that was taken just before a cancellation. */
    public fun asFlow(): Flow<T> = object : Flow<T> {
        override suspend fun collect(collector: FlowCollector<T>) {
            while (true) collector.emit((takeInTurn() ?: return).item)
        }
    }

    public fun asStream(): PreparedStream<T> {
        val inHand = ConcurrentLinkedDeque<Taken>()
        val giveBack = { item: T ->
            val taken = inHand.lastOrNull { it.item === item }
            if (taken != null && inHand.remove(taken)) inbox.putBack(taken.incoming)
        }
        return PreparedStream(socket.spec, giveBack) { _, emit ->
            while (true) {
                val taken = takeInTurn() ?: break
                inHand += taken
                emit(taken.item)
                inHand -= taken
            }
        }
    }

    private suspend fun takeInTurn(): Taken? {
        val turn = SuspendedTurn()
        inbox.enqueue(turn)
        try {
            return take(turn)
        } finally {
            turn.isOver = true
            inbox.moveOn(turn)
        }
    }

    private suspend fun take(turn: Inbox.Turn): Taken? = session.telling {
        var taken: Taken? = null
        while (taken == null) {
            currentCoroutineContext().ensureActive()
            val incoming = inbox.take(turn) ?: break
            decode(incoming) { taken = Taken(incoming, it) }
        }
        taken
    }

    private suspend fun closed(): Nothing = session.presenting {
        throw WebSocketClosedException(session.ended.awaitShared(), session.call)
    }
}
