package dev.kyjvm.internal.bridge

import dev.kyjvm.ServerEvent
import dev.kyjvm.WebSocketClose
import dev.kyjvm.WebSocketClosedException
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
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.format.json.JsonBodies
import dev.kyjvm.internal.read.items.readItem
import dev.kyjvm.internal.read.items.requireNoError
import dev.kyjvm.internal.read.websocket.CloseCodes
import dev.kyjvm.internal.read.websocket.Frames
import dev.kyjvm.internal.read.websocket.Handshake
import dev.kyjvm.internal.read.websocket.Inbox
import dev.kyjvm.internal.read.websocket.Outbox
import dev.kyjvm.internal.read.websocket.Session
import dev.kyjvm.json.TypeRef
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.launch
import java.util.concurrent.CompletableFuture

/** An open WebSocket, for both languages. With a [hold] it is the one that a reconnect handler is given. */
public class OpenWebSocket internal constructor(
    private val spec: CallSpec,
    private val caller: CallerSnapshot,
    internal val session: Session,
    private val hold: Outbox.Hold?,
) {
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

    public fun messages(): Reader<WebSocketMessage> = Reader { incoming, take -> take(incoming.message) }

    public fun <T> jsonMessages(type: TypeRef<T>): Reader<T> {
        val call = session.call
        call.codec.checkReadable(type)
        return Reader { incoming, take ->
            val json = incoming.message.bytes()
            call.requireNoError(handshake, json, type, false) { ServerEvent.of("message", "", json.decodeToString()) }
            call.readItem(handshake, json, type, { "message ${incoming.number}" }, take)
        }
    }

    /** A way to take the messages. Each goes to one reader. [decode] hands over nothing for one that is skipped. */
    public inner class Reader<T> internal constructor(
        private val decode: suspend (Inbox.Incoming, (T) -> Unit) -> Unit,
    ) {
        private inner class Taken(val incoming: Inbox.Incoming, val item: T)

        public suspend fun awaitOne(): T = takeOrThrow().item

        public fun startOne(): CompletableFuture<T> {
            val future = CompletableFuture<T>()
            val taking = caller.ownScope().launch(javaThreads) {
                runCatching { takeOrThrow() }
                    .onSuccess { if (!future.complete(it.item)) session.inbox.putBack(it.incoming) }
                    .onFailure(future::completeExceptionally)
            }
            future.whenComplete { _, _ -> taking.cancel() }
            return future
        }

        public fun asFlow(): Flow<T> = flow { takeAll(::emit) }

        public fun asStream(): PreparedStream<T> = PreparedStream(spec) { _, emit -> takeAll(emit) }

        private suspend fun takeAll(emit: suspend (T) -> Unit) {
            while (true) emit((take() ?: return).item)
        }

        private suspend fun takeOrThrow(): Taken = take() ?: session.presenting {
            throw WebSocketClosedException(session.ended.awaitShared(), session.call)
        }

        private suspend fun take(): Taken? = session.telling {
            var taken: Taken? = null
            while (taken == null) {
                currentCoroutineContext().ensureActive()
                val incoming = session.inbox.take() ?: break
                decode(incoming) { taken = Taken(incoming, it) }
            }
            taken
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

    /** An interrupt aborts the session. */
    public fun finishBlocking() {
        try {
            blocking(caller.carried) { finish() }
        } finally {
            abort()
        }
    }

    public fun abort(): Unit = session.abort()

    internal fun under(hold: Outbox.Hold) = OpenWebSocket(spec, caller, session, hold)

    private fun askToClose(code: Int, reason: String) {
        session.outbox.add(Frames.usersClose(code, reason), hold, mayRunAhead = false)
        session.inbox.stopWaitingForRoom()
    }
}
