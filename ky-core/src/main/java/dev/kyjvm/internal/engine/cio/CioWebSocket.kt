package dev.kyjvm.internal.engine.cio

import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.WebSocketExchange
import dev.kyjvm.engine.WebSocketFrame
import dev.kyjvm.http.Headers
import dev.kyjvm.internal.engine.common.BrokenReply
import io.ktor.http.HeadersBuilder
import io.ktor.http.websocket.websocketServerAccept
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import java.io.IOException
import java.security.SecureRandom
import java.util.Base64
import java.util.concurrent.CompletableFuture

private const val KEY_BYTES = 16

/** What makes an exchange on CIO a WebSocket: the key of its handshake, and then its frames. */
internal class CioUpgrade {
    private val key by lazy { Base64.getEncoder().encodeToString(ByteArray(KEY_BYTES).also(SecureRandom()::nextBytes)) }

    @Volatile private var open: Pair<CoroutineScope, CioFrames>? = null

    fun addTo(headers: HeadersBuilder) {
        headers["Connection"] = "Upgrade"
        headers["Upgrade"] = "websocket"
        headers["Sec-WebSocket-Key"] = key
        headers["Sec-WebSocket-Version"] = "13"
    }

    /** The frames are moved in the [call]'s scope, whose end closes the socket. */
    fun accept(reply: Headers, call: CoroutineScope, frames: CioFrames) {
        if (reply["Sec-WebSocket-Accept"] != websocketServerAccept(key)) throw BrokenReply.wrongHandshake()
        open = call to frames
    }

    fun <T> step(work: suspend (CioFrames) -> T): CompletableFuture<T> {
        val (call, frames) = checkNotNull(open)
        val result = CompletableFuture<T>()
        call.launch {
            runCatching { work(frames) }
                .onSuccess(result::complete)
                .onFailure { if (isActive) result.completeExceptionally(CioFailures.describe(it, false)) }
        }.invokeOnCompletion {
            if (!result.isDone) result.completeExceptionally(IOException("the exchange was closed"))
        }
        return result
    }
}

internal class CioWebSocket(private val handshake: Exchange, private val upgrade: CioUpgrade) :
    WebSocketExchange,
    Exchange by handshake {
    override fun provesEnd(): Boolean = handshake.provesEnd()

    override fun receive(): CompletableFuture<WebSocketFrame> = upgrade.step { it.read() }

    override fun send(frame: WebSocketFrame): CompletableFuture<*> = upgrade.step { it.write(frame) }
}
