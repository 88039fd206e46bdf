package dev.kyjvm.internal.read.websocket

import dev.kyjvm.engine.WebSocketFrame
import java.util.concurrent.CompletableFuture

private const val MOST_WEIGHT = 16 * 1024 * 1024
private const val WEIGHT_OF_AN_ENTRY = 512

/** The messages that wait to be sent, and the user's close behind them. Each is handed to at most one connection. */
internal class Outbox {
    private val guarded = Guarded()
    private val waiting = ArrayDeque<Outgoing>()
    private var weight = 0L
    private var inFlight: Outgoing? = null
    private var hold: Hold? = null
    private var isClosing = false
    private var end: Throwable? = null

    class Outgoing(val frame: WebSocketFrame, val hold: Hold?) {
        val sent = CompletableFuture<Unit>()
        val weight = frame.payload().size.toLong() + WEIGHT_OF_AN_ENTRY
        val isClose = frame.kind() == WebSocketFrame.Kind.CLOSE
    }

    /** A sender that does not wait for each message [mayRunAhead], and must be stopped before it fills the heap. */
    fun add(frame: WebSocketFrame, sendersHold: Hold?, mayRunAhead: Boolean): Outgoing = guarded.change {
        val outgoing = Outgoing(frame, sendersHold?.takeIf { it === hold })
        val passesClose = outgoing.hold != null && waiting.none { it.isClose && it.hold != null }
        val refusal =
            end ?: sendersHold?.loss ?: IllegalStateException("The WebSocket is closing, so nothing more can be sent")
                .takeIf { isClosing && !passesClose }
        if (refusal != null) {
            outgoing.sent.completeExceptionally(refusal)
            return@change outgoing
        }
        check(!mayRunAhead || weight < MOST_WEIGHT) {
            "${waiting.size} messages wait to be sent, and no more fit: wait for the future of a send before you send more"
        }
        isClosing = isClosing || outgoing.isClose
        waiting.add(if (outgoing.hold == null) waiting.size else waiting.indexOfLast { it.hold != null } + 1, outgoing)
        weight += outgoing.weight
        outgoing
    }

    /** Has no effect on a message that is being written. */
    fun withdraw(outgoing: Outgoing) = guarded.change { remove(outgoing) }

    suspend fun take(): Outgoing = guarded.await {
        val next = waiting.firstOrNull()?.takeIf { hold == null || it.hold != null } ?: return@await null
        remove(next)
        inFlight = next
        next
    }

    /** Until the release, only the messages that name this hold are sent. */
    fun hold(handlers: Hold) = guarded.change { hold = handlers }

    fun release() = guarded.change { hold = null }

    /** Whether the user has closed, and no message is left that would need a connection. */
    fun hasOnlyClose(): Boolean = guarded.read { isClosing && waiting.all(Outgoing::isClose) }

    suspend fun awaitOnlyClose(): Unit = guarded.await { Unit.takeIf { hasOnlyClose() } }

    /** Fails what belonged to a connection that is lost: the message in flight, and those of its hold. */
    fun loseConnection(failure: Throwable) {
        val lost = guarded.change {
            val ofHold = waiting.filter { it.hold != null && !it.isClose }
            ofHold.forEach(::remove)
            hold?.loss = failure
            hold = null
            ofHold + listOfNotNull(inFlight)
        }
        lost.forEach { it.sent.completeExceptionally(failure) }
    }

    /** Fails all that is not sent, now and later. Returns whether there was a message among it. */
    fun end(failure: Throwable): Boolean {
        val unsent = guarded.change {
            end = failure
            (listOfNotNull(inFlight) + waiting).also { waiting.clear() }
        }
        return unsent.count { it.sent.completeExceptionally(failure) && !it.isClose } > 0
    }

    private fun remove(outgoing: Outgoing) {
        if (waiting.remove(outgoing)) weight -= outgoing.weight
    }
}
