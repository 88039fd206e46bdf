package dev.kyjvm.internal.read.websocket

import dev.kyjvm.WebSocketMessage

/** Reading this far ahead of the user lets pings be answered while a few messages wait. */
private const val MOST_WEIGHT = 1024 * 1024
private const val WEIGHT_OF_AN_ENTRY = 64

/** The messages that have arrived, and the readers that wait for them in turn. */
internal class Inbox {
    private val guarded = Guarded()
    private val usual = Lane()

    /** Takes the messages of a new connection, and its handler's turns, while a hold lasts. */
    private var held: Pair<Hold, Lane>? = null
    private var arrived = 0L
    private var mustNotWait = false

    /** Null until the session has ended. A normal end is a success. */
    private var end: Result<Incoming?>? = null

    /** Whether a message was left out after [stopWaitingForRoom]. No later one is kept. */
    @Volatile var hasOverflowed = false
        private set

    class Incoming(val message: WebSocketMessage, val number: Long, size: Long) {
        val weight = size + WEIGHT_OF_AN_ENTRY
    }

    /** One reader's place in the queue. The next reader is served only when this turn is over. */
    abstract class Turn(val hold: Hold?) {
        abstract val isOver: Boolean

        /** Asked once the turn is over: a message that it took, and that its reader has left without. */
        open fun unclaimed(): Incoming? = null
    }

    private class Lane {
        val messages = ArrayDeque<Incoming>()
        val turns = ArrayDeque<Turn>()
        var weight = 0L

        fun add(incoming: Incoming, position: Int = messages.size) {
            messages.add(position, incoming)
            weight += incoming.weight
        }

        fun dropTurnsThatAreOver() = turns.removeAll { turn ->
            turn.isOver.also { isOver -> if (isOver) turn.unclaimed()?.let { add(it, 0) } }
        }
    }

    /** Waits for room, and so holds the server back. */
    suspend fun put(message: WebSocketMessage, size: Long): Unit = guarded.await {
        val lane = held?.second ?: usual
        when {
            lane.weight < MOST_WEIGHT && !hasOverflowed -> lane.add(Incoming(message, ++arrived, size))
            mustNotWait -> hasOverflowed = true
            else -> return@await null
        }
    }

    /** For a message that a stream has taken ahead of a reader who then left. */
    fun putBack(incoming: Incoming) = guarded.change { usual.add(incoming, 0) }

    /** The server's answer to a close comes after its messages, which may have no reader any more. */
    fun stopWaitingForRoom() = guarded.change { mustNotWait = true }

    fun enqueue(turn: Turn) = guarded.change { laneOf(turn).turns.addLast(turn) }

    /** Call it when a turn is over, so that the next reader hears of that. */
    fun moveOn(turn: Turn) = guarded.change { laneOf(turn).dropTurnsThatAreOver() }

    /** Null at a normal end. The session's failure comes after the messages that arrived before it. */
    suspend fun take(turn: Turn): Incoming? = guarded.await {
        turn.hold?.loss?.let { return@await Result.failure(it) }
        val lane = laneOf(turn)
        lane.dropTurnsThatAreOver()
        if (lane.turns.firstOrNull() !== turn) return@await null
        val next = lane.messages.removeFirstOrNull() ?: return@await end
        lane.weight -= next.weight
        Result.success(next)
    }.getOrThrow()

    fun hold(hold: Hold) = guarded.change { held = hold to Lane() }

    /** What the handler has not read goes to the other readers. */
    fun release() = guarded.change {
        held?.second?.let { lane ->
            lane.dropTurnsThatAreOver()
            lane.messages.forEach(usual::add)
            usual.turns += lane.turns
        }
        held = null
    }

    fun end(failure: Throwable?) = guarded.change {
        release()
        end = if (failure == null) Result.success(null) else Result.failure(failure)
    }

    private fun laneOf(turn: Turn): Lane = held?.takeIf { it.first === turn.hold }?.second ?: usual
}
