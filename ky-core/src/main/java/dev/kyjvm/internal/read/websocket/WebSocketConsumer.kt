package dev.kyjvm.internal.read.websocket

import dev.kyjvm.AddressRefusedException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RetryPolicy
import dev.kyjvm.WebSocketClose
import dev.kyjvm.WebSocketClosedException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ErrorInternals
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.ResponseConsumer
import dev.kyjvm.internal.call.ResumingStage
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.statusError
import dev.kyjvm.internal.coroutines.batchingThreads
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.coroutines.sleep
import dev.kyjvm.internal.feature.retry.RetryRules
import dev.kyjvm.internal.feature.retry.askShouldRetry
import dev.kyjvm.internal.read.events.Reconnection
import dev.kyjvm.internal.transport.SWITCHING_PROTOCOLS
import dev.kyjvm.internal.transport.takeExchangeOf
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.async
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import java.time.Duration
import kotlin.coroutines.EmptyCoroutineContext

private const val MAY_BE_LOST = "the connection was lost, so a message that was being sent may not have arrived"

/** A connection that has lasted this long was a good one, and starts the back-off anew. */
private val STEADY = Duration.ofSeconds(30)

/** Is given the hold under which its messages go first, and why the last connection ended. */
internal typealias ReconnectHandler = suspend (Hold, KyException) -> Unit

/** Runs a session as one call, from its first handshake to its close. It reconnects only if there is a handler. */
internal class WebSocketConsumer(private val session: Session, private val onReconnect: ReconnectHandler?) :
    ResponseConsumer<WebSocketClose>("*/*", streams = true) {
    override val opensWebSocket: Boolean get() = true

    override suspend fun consume(chain: Chain): WebSocketClose =
        Connections(chain.with(ResumingStage.OF_THE_READ, HandshakeStage), session, onReconnect).run()
}

private object HandshakeStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response =
        chain.proceed(Handshake.prepared(request, chain.call.options.subprotocols()))
}

/** Opens one connection after the other. Each handshake passes all stages again, and so gets fresh credentials. */
private class Connections(
    private val chain: Chain,
    private val session: Session,
    private val onReconnect: ReconnectHandler?,
) {
    private val call = chain.call
    private val firstRequest = call.request()
    private val reconnection = Reconnection()

    suspend fun run(): WebSocketClose {
        var connection = open()
        var loss: KyException? = null
        while (true) {
            val openedAt = call.now()
            try {
                return serve(connection, loss)
            } catch (error: KyException) {
                loss = error
                call.openBodies.closeAll()
                val next = if (mayPass(error)) replace(error, Duration.between(openedAt, call.now())) else null
                connection = next ?: return closeAfter(error, connection)
            }
        }
    }

    /** A user who has closed need not hear of a lost connection, unless a message of theirs can be lost with it. */
    private fun closeAfter(loss: KyException, lost: Connection): WebSocketClose {
        val isHarmless = loss is NetworkException && call.owns(loss) && !lost.hasSentMessages
        if (!isHarmless || !session.outbox.hasOnlyClose()) throw loss
        return WebSocketClose.of(CloseCodes.NO_CLOSE_FRAME, "")
    }

    private suspend fun open(): Connection {
        val response = chain.proceed(call.request())
        call.attempt.response = response
        val exchange = call.takeExchangeOf(response)
        if (response.status() != SWITCHING_PROTOCOLS) {
            val refusal = call.statusError(response)
            throw if (response.ok()) ErrorInternals.appendToMessage(refusal, "; a WebSocket needs 101") else refusal
        }
        val webSocket =
            checkNotNull(exchange?.webSocket) { "$firstRequest: only a server can open a WebSocket, not a hook" }
        val fault = Handshake.fault(exchange.request, exchange.head.headers())
        if (fault != null) throw KyException(fault, call, null)
        session.connected(call, response)
        return Connection(call, FrameLink(webSocket), session, response.peerAddress().orElse(null))
    }

    @OptIn(ExperimentalCoroutinesApi::class)
    private suspend fun serve(connection: Connection, loss: KyException?): WebSocketClose = scoped {
        val handler = loss?.let {
            val hold = session.hold()
            launch(Hold.CURRENT.asContextElement(hold)) {
                val handled = runCatching { onReconnect?.invoke(hold, loss) }
                if (isActive) handled.fold({ session.release() }, connection::fail)
            }
        }
        // Away from the caller's dispatcher, so that pings are answered while that one is busy.
        val threads = if (call.options.scheduler() == null) batchingThreads else EmptyCoroutineContext
        try {
            // ATOMIC, so that a session which is cancelled at once still takes its leave.
            async(threads, CoroutineStart.ATOMIC) { runCatching { connection.run() } }.await().getOrThrow()
        } finally {
            handler?.cancel()
        }
    }

    /** Null if the user closes first, and has no message left to send. */
    private suspend fun replace(loss: KyException, lifetime: Duration): Connection? = scoped {
        session.loseConnection(NetworkException(MAY_BE_LOST, call, loss))
        reconnection.ended(lifetime >= STEADY, null)
        val opening = async { runCatching { reopen(loss) } }
        val closing = launch {
            session.outbox.awaitOnlyClose()
            opening.cancel()
        }
        opening.join()
        closing.cancel()
        if (opening.isCancelled) null else opening.await().getOrThrow()
    }

    private suspend fun reopen(loss: KyException): Connection {
        var failure = loss
        while (true) {
            call.scheduler().sleep(reconnection.nextWait(call.options, failure) ?: throw failure)
            call.startOver(firstRequest)
            try {
                return open()
            } catch (error: KyException) {
                if (!mayPass(error)) throw error
                failure = error
                reconnection.failed()
            }
        }
    }

    private suspend fun mayPass(error: KyException): Boolean {
        if (onReconnect == null || !call.owns(error) || call.attempt.isCalledOff) return false
        if (error is AddressRefusedException) return false
        val rules = RetryRules.of(call.options.retry())
        return when (call.askShouldRetry(error)) {
            RetryPolicy.Decision.RETRY -> true
            RetryPolicy.Decision.FAIL -> false
            else -> if (error is WebSocketClosedException) CloseCodes.isPassing(error.code()) else rules.mayPass(error)
        }
    }
}
