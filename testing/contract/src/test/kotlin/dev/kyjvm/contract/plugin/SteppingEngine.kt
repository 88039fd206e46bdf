package dev.kyjvm.contract.plugin

import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ExchangeTrace
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.http.Headers
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import java.io.IOException
import java.net.InetSocketAddress
import java.nio.ByteBuffer
import java.util.concurrent.CompletableFuture

val STEPPING_PEER = InetSocketAddress("127.0.0.9", 443)

/** Takes 10 ms in the queue, and 10 ms more in each phase than in the one before. */
suspend fun ExchangeTrace.takeEveryStep() {
    queued()
    delay(10)
    lookingUp()
    delay(20)
    connecting(STEPPING_PEER)
    delay(30)
    shakingHands()
    delay(40)
    sending(STEPPING_PEER, false)
    delay(50)
}

/** An engine on virtual time. It answers after its [steps], with an empty body that takes 60 ms. */
fun World.steppingEngine(steps: suspend ExchangeTrace.() -> Unit = { takeEveryStep() }) =
    Engine { request -> SteppingExchange(this, request, steps) }

private class SteppingExchange(
    private val scope: CoroutineScope,
    request: EngineRequest,
    steps: suspend ExchangeTrace.() -> Unit,
) : Exchange {
    private val head = CompletableFuture<ResponseHead>()
    private val sending = scope.launch {
        try {
            request.trace().steps()
            head.complete(ResponseHead.of(200, "", Headers.empty()).withProtocol("HTTP/2"))
        } catch (failure: IOException) {
            head.completeExceptionally(failure)
        }
    }

    override fun head() = head

    override fun read() = CompletableFuture<ByteBuffer?>().also { end ->
        scope.launch {
            delay(60)
            end.complete(null)
        }
    }

    override fun close() {
        sending.cancel()
        head.completeExceptionally(IOException("closed"))
    }
}
