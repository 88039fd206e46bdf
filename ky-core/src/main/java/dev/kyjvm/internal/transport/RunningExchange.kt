package dev.kyjvm.internal.transport

import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.engine.BlockingExchange
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.engine.UnprocessedRequestException
import dev.kyjvm.http.ByteSource
import dev.kyjvm.http.Request
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.isCancellationByTimeout
import dev.kyjvm.internal.call.mayBlock
import dev.kyjvm.internal.call.within
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.callingThread
import dev.kyjvm.internal.coroutines.interrupted
import dev.kyjvm.internal.coroutines.onWorker
import dev.kyjvm.internal.engine.common.Lengths
import dev.kyjvm.internal.proxy.JvmProxies
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.suspendCancellableCoroutine
import java.io.IOException
import java.net.ProxySelector
import java.nio.ByteBuffer
import java.time.Duration
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletableFuture
import kotlin.coroutines.resume

/** One exchange and the body that it sends. It tells their failures as the call's errors. */
internal class RunningExchange(
    private val call: CallContext,
    private val request: Request,
    private val sent: ByteSource?,
) : AutoCloseable {
    private val upload = sent as? Upload

    private var inline: BlockingExchange? = null
    private var returned: ByteBuffer? = null
    private var hasEnded = false

    @Volatile private var onClose: (() -> Unit)? = null

    @Volatile private var exchange: Exchange? = null

    /** The head as the server sent it, whatever hooks make of the response. */
    lateinit var head: ResponseHead
        private set

    suspend fun open(engine: Engine, outgoing: EngineRequest): ResponseHead {
        overNetwork { upload?.ready()?.awaitShared() }
        if (!JvmProxies.isBuiltIn(ProxySelector.getDefault())) onWorker { outgoing.proxy() }
        val opened = engine.open(outgoing)
        exchange = opened
        inline = opened as? BlockingExchange
        val isCallersThread = currentCoroutineContext().callingThread != null
        head = overNetwork {
            inline?.takeIf { call.mayBlock() }?.let { here { it.awaitHead(isCallersThread) } }
                ?: opened.head().awaitShared()
        }
        upload?.answered()?.awaitShared()
        return head
    }

    val provesEnd: Boolean get() = checkNotNull(exchange).provesEnd()

    /** Stricter than [provesEnd], which takes a close as the end where HTTP/1 defines it so. */
    val endsProvably: Boolean get() = provesEnd && !Lengths.endsWithConnection(request.method(), head)

    /** The next read gives these bytes again. */
    fun putBack(bytes: ByteBuffer) {
        returned = bytes
    }

    /** Gives up after a [silence] of that length, which the [option] sets. */
    suspend fun read(silence: Duration?, option: String): ByteBuffer? = overNetwork {
        returned?.let {
            returned = null
            return it
        }
        if (hasEnded || checkNotNull(exchange).hasEnded()) return null
        val blocking = inline?.takeIf { call.mayBlock() }
        val pending = if (blocking == null) checkNotNull(exchange).read() else null
        when {
            silence == null || pending?.isDone == true -> next(blocking, pending)

            else -> {
                val message = { "the body was silent for ${silence.toMillis()} ms; $option sets this limit" }
                call.within(silence, message) { next(blocking, pending) }
            }
        }.also { hasEnded = it == null }
    }

    private suspend inline fun next(blocking: BlockingExchange?, pending: CompletableFuture<ByteBuffer?>?) =
        if (blocking == null) checkNotNull(pending).awaitShared() else here(blocking::awaitChunk)

    /** Blocks this thread. A cancellation closes the exchange, and an interrupt counts as one. */
    private suspend inline fun <T> here(crossinline step: () -> T): T = suspendCancellableCoroutine { waiter ->
        waiter.invokeOnCancellation { exchange?.close() }
        val result = runCatching { step() }
        val wasInterrupted = result.isFailure && Thread.currentThread().isInterrupted
        if (wasInterrupted) waiter.cancel(interrupted()) else waiter.resume(result)
    }.getOrThrow()

    inline fun <T> overNetwork(block: () -> T): T = try {
        block()
    } catch (failure: IOException) {
        throw explained(failure)
    } catch (cancellation: CancellationException) {
        if (cancellation.isCancellationByTimeout() || cancellation is TimeoutCancellationException) timedOut()
        throw cancellation
    } catch (silence: RequestTimeoutException) {
        timedOut()
        throw silence
    }

    fun timedOut() {
        exchange?.timedOut()
    }

    fun explained(failure: IOException): Throwable {
        upload?.listenerFailure()?.let { return it }
        upload?.sourceFailure()?.let { cause ->
            // No NetworkException, since the network is not at fault and a retry would fail alike.
            return KyException("the request's body could not be read: ${cause.message ?: cause}", call, cause)
        }
        val isCallsOwnUrl = request.url() == call.request().url().withoutUserInfo()
        val elsewhere = if (isCallsOwnUrl) "" else " at ${request.url().redacted()}"
        // A server that has answered has acted on the request, whatever the engine says later.
        val isTooLate = failure is UnprocessedRequestException && ::head.isInitialized
        val cause = if (isTooLate) IOException(failure) else failure
        return NetworkException((failure.message ?: failure.javaClass.simpleName) + elsewhere, call, cause)
    }

    fun whenClosed(action: () -> Unit) {
        onClose = action
    }

    override fun close() {
        onClose?.invoke()
        sent.use { exchange?.close() }
    }
}
