package dev.kyjvm.internal.read.websocket

import dev.kyjvm.engine.WebSocketExchange
import dev.kyjvm.engine.WebSocketFrame
import dev.kyjvm.engine.WebSocketFrame.Kind
import dev.kyjvm.internal.coroutines.awaitShared
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock
import java.util.concurrent.CompletableFuture

/** Gives an exchange one receive and one send at a time, also where an earlier one's coroutine was cancelled. */
internal class FrameLink(private val exchange: WebSocketExchange) {
    private val sending = Mutex()
    private var lastSend: CompletableFuture<*>? = null
    private var pendingReceive: CompletableFuture<WebSocketFrame>? = null

    val needsPings: Boolean get() = !exchange.pingsByItself()

    @Volatile var hasSentClose = false
        private set

    suspend fun receive(): WebSocketFrame {
        val pending = pendingReceive ?: exchange.receive()
        pendingReceive = pending
        return pending.awaitShared().also { pendingReceive = null }
    }

    /** Nothing follows a close frame. [onSent] runs even if this coroutine is cancelled while the frame is written. */
    suspend fun send(frame: WebSocketFrame, onSent: Runnable = Runnable {}): Unit = sending.withLock {
        lastSend?.awaitShared()
        if (hasSentClose) return
        hasSentClose = frame.kind() == Kind.CLOSE
        exchange.send(frame).thenRun(onSent).also { lastSend = it }.awaitShared()
    }

    suspend fun awaitLastSend() {
        sending.withLock { lastSend }?.awaitShared()
    }
}
