package dev.kyjvm.internal.bridge

import dev.kyjvm.ServerEvent
import dev.kyjvm.WebSocketClose
import dev.kyjvm.WebSocketMessage
import dev.kyjvm.engine.WebSocketFrame
import dev.kyjvm.http.Body
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallSpec
import dev.kyjvm.internal.call.CallerSnapshot
import dev.kyjvm.internal.coroutines.CallFuture
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.batchingThreads
import dev.kyjvm.internal.coroutines.blocking
import dev.kyjvm.internal.format.json.JsonBodies
import dev.kyjvm.internal.read.items.readItem
import dev.kyjvm.internal.read.items.requireNoError
import dev.kyjvm.internal.read.websocket.CloseCodes
import dev.kyjvm.internal.read.websocket.Frames
import dev.kyjvm.internal.read.websocket.Handshake
import dev.kyjvm.internal.read.websocket.Hold
import dev.kyjvm.internal.read.websocket.Session
import dev.kyjvm.json.TypeRef
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.util.concurrent.CompletableFuture

/** An open WebSocket, for both languages. With an [ownHold] it is the one that a reconnect handler is given. */
public class OpenWebSocket internal constructor(
    internal val spec: CallSpec,
    internal val caller: CallerSnapshot,
    internal val session: Session,
    private val ownHold: Hold?,
) {
    private val hold: Hold? get() = ownHold ?: Hold.CURRENT.get()?.takeIf { it.session === session }

    public val handshake: Response get() = session.handshake

    public val subprotocol: String? get() = Handshake.subprotocolOf(handshake)

    public fun text(text: String): Send = Send(Frames.text(text))

    public fun bytes(bytes: ByteArray): Send = Send(WebSocketFrame.of(WebSocketFrame.Kind.BINARY, bytes.clone()))

    public fun json(body: Body): Send {
        val json = JsonBodies.write(body as Body.Json, session.call.request(), session.call.codec)
        return Send(WebSocketFrame.of(WebSocketFrame.Kind.TEXT, json))
    }

    /** One message to send. A cancellation takes it back if it is still waiting. */
    public inner class Send internal constructor(private val frame: WebSocketFrame) {
        public suspend fun await() {
            currentCoroutineContext().ensureActive()
            val outgoing = session.outbox.add(frame, hold, mayRunAhead = false)
            try {
                session.telling { outgoing.sent.awaitShared() }
            } catch (cancellation: CancellationException) {
                session.outbox.withdraw(outgoing)
                throw cancellation
            }
        }

        /** The message has its place in the order when this returns. */
        public fun start(): CompletableFuture<Void?> {
            val outgoing = session.outbox.add(frame, hold, mayRunAhead = true)
            val sending = CallFuture.start<Void?>(caller.ownScope(), batchingThreads) {
                session.presenting { outgoing.sent.awaitShared() }
                null
            }
            sending.whenComplete { _, _ -> if (!outgoing.sent.isDone) session.outbox.withdraw(outgoing) }
            return sending
        }
    }

    public fun messages(): WebSocketReader<WebSocketMessage> = WebSocketReader(this, hold) { incoming, take ->
        take(incoming.message)
    }

    public fun <T> jsonMessages(type: TypeRef<T>): WebSocketReader<T> {
        val call = session.call
        call.codec.checkReadable(type)
        return WebSocketReader(this, hold) { incoming, take ->
            val json = incoming.message.bytes()
            call.requireNoError(handshake, json, type, false) { ServerEvent.of("message", "", json.decodeToString()) }
            call.readItem(handshake, json, type, { "message ${incoming.number}" }, take)
        }
    }

    /** Sends what waits, then the close, and waits for the server's. */
    public suspend fun close(code: Int, reason: String): WebSocketClose {
        askToClose(code, reason)
        return awaitClosed()
    }

    public fun startClose(code: Int, reason: String): CompletableFuture<WebSocketClose> {
        askToClose(code, reason)
        return closed()
    }

    public suspend fun awaitClosed(): WebSocketClose = session.telling { session.ended.awaitShared() }

    public fun closed(): CompletableFuture<WebSocketClose> = CallFuture.start(caller.ownScope(), block = ::awaitClosed)

    /** Closes normally. It throws only what the user has not been told yet, so that no loss goes unnoticed. */
    internal suspend fun finish() {
        askToClose(CloseCodes.NORMAL, "")
        session.ended.handle { _, _ -> }.awaitShared()
        session.telling { session.throwIfUntold() }
    }

    /** An interrupt aborts the session, unless it is the one by which the session's end stops a reconnect handler. */
    public fun finishBlocking() {
        try {
            blocking(caller.carried) { finish() }
        } finally {
            if (hold == null) abort()
        }
    }

    public fun abort(): Unit = session.abort()

    internal fun under(hold: Hold) = OpenWebSocket(spec, caller, session, hold)

    private fun askToClose(code: Int, reason: String) {
        session.outbox.add(Frames.usersClose(code, reason), hold, mayRunAhead = false)
        session.inbox.stopWaitingForRoom()
    }
}
