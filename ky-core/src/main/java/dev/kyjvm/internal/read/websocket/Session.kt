package dev.kyjvm.internal.read.websocket

import dev.kyjvm.KyException
import dev.kyjvm.WebSocketClose
import dev.kyjvm.WebSocketClosedException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.present
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Job
import java.util.concurrent.CompletableFuture

private const val OVERFLOW = "messages that arrived after the close found no room, since earlier ones were unread"

/** Where the user's code and the call meet. It lasts over all the connections of one WebSocket. */
internal class Session {
    val inbox = Inbox()
    val outbox = Outbox()

    /** Completes with the first handshake. */
    val opened = CompletableFuture<Unit>()

    /** Completes after the call's last hooks. */
    val ended = CompletableFuture<WebSocketClose>()

    /** That of the call. */
    val job = CompletableFuture<Job>()

    lateinit var call: CallContext
        private set

    /** That of the latest connection. */
    @Volatile lateinit var handshake: Response
        private set

    @Volatile private var failure: Throwable? = null

    /** Why the session has failed or has left a message unsent, until the user has been told. */
    @Volatile private var untold: Throwable? = null

    @Volatile private var wasAborted = false

    fun connected(call: CallContext, handshake: Response) {
        this.call = call
        this.handshake = handshake
        opened.complete(Unit)
    }

    fun hold(): Hold = Hold(this).also {
        inbox.hold(it)
        outbox.hold(it)
    }

    fun release() {
        inbox.release()
        outbox.release()
    }

    fun loseConnection(failure: Throwable) {
        outbox.loseConnection(failure)
        inbox.release()
    }

    fun end(close: WebSocketClose) {
        val closed = WebSocketClosedException(close, call)
        if (outbox.end(closed)) untold = closed
        inbox.end(if (inbox.hasOverflowed) KyException(OVERFLOW, call, null) else null)
        ended.complete(close)
    }

    fun fail(cause: Throwable) {
        failure = cause
        untold = cause
        outbox.end(cause)
        inbox.end(cause)
        ended.completeExceptionally(cause)
        opened.completeExceptionally(cause)
    }

    fun abort() {
        wasAborted = true
        job.thenAccept { it.cancel(CancellationException("The WebSocket was aborted")) }
    }

    fun throwIfUntold() {
        if (!wasAborted) untold?.let { throw it }
    }

    /** Lets a step's own error pass the beforeError hooks and the error mapper, as the call's failure has already. */
    suspend fun <T> presenting(step: suspend () -> T): T = try {
        step()
    } catch (error: KyException) {
        throw if (error !== failure && call.owns(error)) call.present(error) else error
    }

    /** For a step whose failure the user is sure to see. */
    suspend fun <T> telling(step: suspend () -> T): T = presenting {
        try {
            step()
        } catch (error: Throwable) {
            if (error === untold) untold = null
            throw error
        }
    }
}
