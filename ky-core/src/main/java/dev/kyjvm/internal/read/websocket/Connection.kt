package dev.kyjvm.internal.read.websocket

import dev.kyjvm.NetworkException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.WebSocketClose
import dev.kyjvm.WebSocketClosedException
import dev.kyjvm.engine.MessageTooLargeException
import dev.kyjvm.engine.WebSocketFrame
import dev.kyjvm.engine.WebSocketFrame.Kind
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.within
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.coroutines.sleep
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.cancelChildren
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import java.io.IOException
import java.net.SocketAddress
import java.time.Duration

/** How long a connection that is ending anyway may take for its last frames. */
private val LAST_WORDS = Duration.ofMillis(500)
private val WAIT_FOR_CLOSE_WITHOUT_TIMEOUT = Duration.ofSeconds(10)

/** One open connection of a session. It reads, writes and pings side by side, until the first of them ends it. */
internal class Connection(
    private val call: CallContext,
    private val link: FrameLink,
    private val session: Session,
    private val peer: SocketAddress?,
) {
    private val outcome = CompletableDeferred<Result<WebSocketClose>>()
    private val pings = Channel<Unit>(Channel.CONFLATED)

    /** RFC 6455, 5.5.3 lets the answer to the latest ping stand for all. */
    private val pongs = Channel<ByteArray>(Channel.CONFLATED)

    @Volatile private var wasHeard = true

    /** The server's pong may then be among what is not being read. */
    @Volatile private var waitsForRoom = false

    @Volatile private var usersCloseCode: Int? = null

    @Volatile private var serversClose: WebSocketClose? = null

    /** Whether the loss of this connection can have lost a message of the user's. */
    @Volatile var hasSentMessages = false
        private set

    fun fail(failure: Throwable) {
        outcome.complete(Result.failure(failure))
    }

    suspend fun run(): WebSocketClose {
        val result = runCatching { work() }
        withContext(NonCancellable) { takeLeave(result.exceptionOrNull()) }
        val close = result.getOrElse { throw explained(it) }
        if (CloseCodes.isNormal(close.code()) || close.code() == usersCloseCode) return close
        throw WebSocketClosedException(close, call)
    }

    private suspend fun work(): WebSocketClose = scoped {
        launchStep { outcome.complete(Result.success(read())) }
        launchWriter { write() }
        launchWriter { for (payload in pongs) link.send(WebSocketFrame.of(Kind.PONG, payload)) }
        val interval = call.options.pingInterval()
        if (interval != null && link.needsPings) {
            launchWriter { for (ping in pings) link.send(WebSocketFrame.of(Kind.PING, ByteArray(0))) }
            launchStep { watch(interval) }
        }
        try {
            outcome.await().getOrThrow()
        } finally {
            coroutineContext.cancelChildren()
        }
    }

    private fun CoroutineScope.launchStep(step: suspend () -> Unit) = launch {
        runCatching { step() }.onFailure { if (isActive) fail(it) }
    }

    private fun CoroutineScope.launchWriter(step: suspend () -> Unit) = launchStep {
        try {
            step()
        } catch (broken: IOException) {
            // The server may have said why it left, and the reader would find that.
            call.scheduler().sleep(LAST_WORDS)
            throw broken
        }
    }

    private suspend fun read(): WebSocketClose {
        val assembler = MessageAssembler(call.options.maxMessageSize())
        var size = 0L
        while (true) {
            // Neither a receive nor a put suspends while the server is ahead.
            currentCoroutineContext().ensureActive()
            val frame = link.receive()
            wasHeard = true
            when (frame.kind()) {
                Kind.PING -> pongs.trySend(frame.payload())

                Kind.PONG -> Unit

                Kind.CLOSE -> return closeOf(frame, assembler)

                Kind.TEXT, Kind.BINARY -> {
                    size += frame.payload().size
                    val message = assembler.add(frame) ?: continue
                    waitsForRoom = true
                    session.inbox.put(message, size)
                    wasHeard = true
                    waitsForRoom = false
                    size = 0
                }
            }
        }
    }

    private fun closeOf(frame: WebSocketFrame, assembler: MessageAssembler): WebSocketClose {
        val close = Frames.closeOf(frame)
        serversClose = close
        if (assembler.isInsideMessage && CloseCodes.isNormal(close.code()) && usersCloseCode == null) {
            throw IOException("the server closed the WebSocket in the middle of a message")
        }
        return close
    }

    private suspend fun write() {
        while (true) {
            currentCoroutineContext().ensureActive()
            val outgoing = session.outbox.take()
            if (outgoing.isClose) return close(outgoing.frame)
            hasSentMessages = true
            try {
                link.send(outgoing.frame) { outgoing.sent.complete(Unit) }
            } catch (unfit: IllegalArgumentException) {
                outgoing.sent.completeExceptionally(unfit)
            }
        }
    }

    private suspend fun close(frame: WebSocketFrame) {
        usersCloseCode = Frames.closeOf(frame).code()
        link.send(frame)
        val limit = call.options.timeout() ?: WAIT_FOR_CLOSE_WITHOUT_TIMEOUT
        call.scheduler().sleep(limit)
        fail(IOException("the server did not answer the close within ${limit.toMillis()} ms; timeout sets this limit"))
    }

    private suspend fun watch(interval: Duration) {
        while (true) {
            call.scheduler().sleep(interval)
            if (link.hasSentClose) return
            if (!waitsForRoom && !wasHeard) {
                throw IOException("a ping had no answer within ${interval.toMillis()} ms; pingInterval sets this limit")
            }
            wasHeard = false
            pings.trySend(Unit)
        }
    }

    /** The outcome is settled, and nothing that goes wrong here changes it. */
    private suspend fun takeLeave(failure: Throwable?) = runCatching {
        call.within(LAST_WORDS, { "the server is slow to close" }) {
            // The server's reaction to a message can overtake the engine's report that it was written.
            link.awaitLastSend()
            val code = codeOfLeaving(failure) ?: return@within
            link.send(Frames.close(code, ""))
            // Dropping the connection before the server's answer could discard that frame.
            while (link.receive().kind() != Kind.CLOSE) currentCoroutineContext().ensureActive()
        }
    }

    /** Null where nothing is left to say, or nobody to hear it. */
    private fun codeOfLeaving(failure: Throwable?): Int? {
        val answered = serversClose
        return when {
            answered != null -> CloseCodes.echoOf(answered.code()).takeUnless { link.hasSentClose }
            failure is MessageTooLargeException -> CloseCodes.TOO_LARGE
            failure is BrokenMessage -> failure.closeCode
            failure is IOException -> null
            else -> CloseCodes.GOING_AWAY
        }
    }

    private fun explained(failure: Throwable): Throwable = when (failure) {
        is MessageTooLargeException -> {
            val limit = call.options.maxMessageSize().toLong()
            ResponseSizeException("a message is larger than $limit bytes; maxMessageSize sets this limit", limit, call)
        }

        is IOException -> NetworkException(failure.message ?: failure.javaClass.simpleName, call, failure, null, peer)

        else -> failure
    }
}
