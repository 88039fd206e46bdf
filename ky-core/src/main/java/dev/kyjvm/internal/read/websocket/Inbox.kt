package dev.kyjvm.internal.read.websocket

import dev.kyjvm.WebSocketMessage

/** Reading this far ahead of the user lets pings be answered while a few messages wait. */
private const val MOST_WEIGHT = 1024 * 1024
private const val WEIGHT_OF_AN_ENTRY = 64

/** The messages that have arrived, and that nobody has taken yet. */
internal class Inbox {
    private val guarded = Guarded()
    private val waiting = ArrayDeque<Incoming>()
    private var weight = 0L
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

    /** Waits for room, and so holds the server back. */
    suspend fun put(message: WebSocketMessage, size: Long): Unit = guarded.await {
        when {
            weight < MOST_WEIGHT && !hasOverflowed -> add(Incoming(message, ++arrived, size), waiting.size)
            mustNotWait -> hasOverflowed = true
            else -> return@await null
        }
    }

    /** For a message whose reader has left before it could be handed over. */
    fun putBack(incoming: Incoming) = guarded.change { add(incoming, 0) }

    /** The server's answer to a close comes after its messages, which may have no reader any more. */
    fun stopWaitingForRoom() = guarded.change { mustNotWait = true }

    /** Null at a normal end. The session's failure comes after the messages that arrived before it. */
    suspend fun take(): Incoming? = guarded.await {
        val next = waiting.removeFirstOrNull() ?: return@await end
        weight -= next.weight
        Result.success(next)
    }.getOrThrow()

    fun end(failure: Throwable?) = guarded.change {
        end = if (failure == null) Result.success(null) else Result.failure(failure)
    }

    private fun add(incoming: Incoming, position: Int) {
        waiting.add(position, incoming)
        weight += incoming.weight
    }
}
