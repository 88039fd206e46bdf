package dev.kyjvm.internal.pipeline

import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.http.ByteSource
import dev.kyjvm.http.Request
import dev.kyjvm.internal.stream.Upload
import java.io.IOException
import java.net.ProxySelector
import java.nio.ByteBuffer
import java.time.Duration

/** One exchange and the body that it sends. It tells their failures as the call's errors. */
internal class Connection(private val call: RunningCall, private val hop: Request, private val sent: ByteSource?) :
    AutoCloseable {
    private val upload = sent as? Upload

    @Volatile private var onClose: (() -> Unit)? = null

    @Volatile private var exchange: Exchange? = null

    /** The head as the server sent it, whatever hooks make of the response. */
    lateinit var head: ResponseHead
        private set

    suspend fun open(engine: Engine, request: EngineRequest): ResponseHead {
        overNetwork { upload?.ready()?.awaitShared() }
        // The JVM's own selector reads properties, but another may run a script or ask the network.
        if (
            ProxySelector.getDefault()?.javaClass?.name != "sun.net.spi.DefaultProxySelector"
        ) {
            onWorker { request.proxy() }
        }
        val opened = engine.open(request)
        exchange = opened
        head = overNetwork { opened.head().awaitShared() }
        upload?.answered()?.awaitShared()
        return head
    }

    val provesEnd: Boolean get() = checkNotNull(exchange).provesEnd()

    /** Gives up after a [silence] of that length, which the [option] sets. */
    suspend fun read(silence: Duration?, option: String): ByteBuffer? = overNetwork {
        val next = checkNotNull(exchange).read()
        if (silence == null || next.isDone) {
            next.awaitShared()
        } else {
            val expiry = { "the body was silent for ${silence.toMillis()} ms; $option sets this limit" }
            call.within(silence, expiry) { next.awaitShared() }
        }
    }

    inline fun <T> overNetwork(block: () -> T): T = try {
        block()
    } catch (failure: IOException) {
        throw explained(failure)
    }

    fun explained(failure: IOException): Throwable {
        upload?.listenerFailure()?.let { return it }
        upload?.sourceFailure()?.let { cause ->
            // No NetworkException, since the network is not at fault and a retry would fail alike.
            return KyException("the request's body could not be read: ${cause.message ?: cause}", call, cause)
        }
        val elsewhere = if (hop.url() == call.request().url().withoutUserInfo()) "" else " at ${hop.url().redacted()}"
        return NetworkException((failure.message ?: failure.javaClass.simpleName) + elsewhere, call, failure)
    }

    fun whenClosed(action: () -> Unit) {
        onClose = action
    }

    override fun close() {
        onClose?.invoke()
        sent.use { exchange?.close() }
    }
}
