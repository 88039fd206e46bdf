package dev.kyjvm.internal.transport

import dev.kyjvm.AddressRefusedException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.engine.BlockingExchange
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.engine.UnprocessedRequestException
import dev.kyjvm.engine.WebSocketExchange
import dev.kyjvm.http.ByteSource
import dev.kyjvm.http.Request
import dev.kyjvm.internal.address.AddressRules
import dev.kyjvm.internal.address.RefusedAddress
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Position
import dev.kyjvm.internal.call.UnderWay
import dev.kyjvm.internal.call.isCancellationByTimeout
import dev.kyjvm.internal.call.mayBlock
import dev.kyjvm.internal.call.within
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.callingThread
import dev.kyjvm.internal.coroutines.interrupted
import dev.kyjvm.internal.coroutines.onWorker
import dev.kyjvm.internal.engine.common.Lengths
import dev.kyjvm.internal.proxy.JvmProxies
import dev.kyjvm.internal.threads.BatchingWorkers
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.suspendCancellableCoroutine
import java.io.IOException
import java.net.ProxySelector
import java.nio.ByteBuffer
import java.time.Duration
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.atomic.AtomicBoolean
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.resume

internal const val SWITCHING_PROTOCOLS = 101

/** One exchange and the body that it sends. It tells their failures as the call's errors. */
internal class RunningExchange(
    private val call: CallContext,
    val request: Request,
    private val sent: ByteSource?,
    private val trace: HopTrace,
) : AutoCloseable,
    UnderWay {
    private val attempt = call.attempt
    private val isClosed = AtomicBoolean()
    private val upload = sent as? Upload

    private var putBack: ByteBuffer? = null
    private var hasEnded = false

    @Volatile private var onClose: (() -> Unit)? = null

    @Volatile private var exchange: Exchange? = null

    /** The head as the server sent it, whatever hooks make of the response. */
    lateinit var head: ResponseHead
        private set

    /** Null unless the server has accepted a WebSocket. */
    val webSocket: WebSocketExchange?
        get() = if (head.status() == SWITCHING_PROTOCOLS) exchange as WebSocketExchange else null

    val provesEnd: Boolean get() = checkNotNull(exchange).provesEnd()

    /** Stricter than [provesEnd], which takes a close as the end where HTTP/1 defines it so. */
    val endsProvably: Boolean get() = provesEnd && !Lengths.endsWithConnection(request.method(), head)

    init {
        attempt.hopBegan()
        attempt.underWay = this
    }

    suspend fun open(engine: Engine, untraced: EngineRequest): ResponseHead {
        val outgoing = untraced.withTrace(trace)
        overNetwork { upload?.ready()?.awaitShared() }
        // The application's own selector may block, and the request remembers its answer.
        if (!JvmProxies.isBuiltIn(ProxySelector.getDefault())) onWorker { outgoing.proxy() }
        overNetwork { AddressRules.check(engine, outgoing) }
        val connectTimer = call.options.connectTimeout()?.let { limit ->
            ConnectTimer(trace, limit, call.scheduler()) { exchange?.close() }
        }
        try {
            if (connectTimer != null) trace.onPhase(connectTimer::followPhase)
            head = overNetwork { awaitHead(engine, outgoing) }
        } finally {
            connectTimer?.stop()
        }
        trace.receivedHead(head.protocol(), head.status() != SWITCHING_PROTOCOLS)
        if (head.status() == SWITCHING_PROTOCOLS && !call.consumer.opensWebSocket) {
            throw explained(IOException("the server ended the exchange with status ${head.status()}"))
        }
        upload?.answered()?.awaitShared()
        return head
    }

    private suspend inline fun awaitHead(engine: Engine, outgoing: EngineRequest): ResponseHead {
        val opened = if (call.consumer.opensWebSocket) engine.openWebSocket(outgoing) else engine.open(outgoing)
        exchange = opened
        // The timer may have found no exchange to close.
        if (trace.isConnectTimeout) opened.close()
        if (opened !is BlockingExchange || !call.mayBlock()) return awaitEngine(opened.head())
        val isCallersThread = currentCoroutineContext().callingThread != null
        return blockThisThread { opened.awaitHead(isCallersThread) }
    }

    override fun position(): Position? = if (isClosed.get()) null else Position(trace.phase(), trace.address())

    /** The next read gives these bytes again. */
    fun putBack(bytes: ByteBuffer) {
        putBack = bytes
    }

    /** The next bytes as they came, or null at the end. It gives up after a [silence], whose limit [option] sets. */
    suspend fun read(silence: Duration?, option: String): ByteBuffer? {
        val earlier = putBack
        if (earlier != null) {
            putBack = null
            return earlier
        }
        val opened = checkNotNull(exchange)
        if (hasEnded || opened.hasEnded()) return endOfBody()
        val chunk = overNetwork {
            if (opened is BlockingExchange && call.mayBlock()) {
                bounded(silence, option) { blockThisThread(opened::awaitChunk) }
            } else {
                val pending = opened.read()
                // A chunk that is there already needs no timer.
                bounded(if (pending.isDone) null else silence, option) { awaitEngine(pending) }
            }
        }
        return chunk ?: endOfBody()
    }

    private fun endOfBody(): ByteBuffer? {
        hasEnded = true
        trace.receivedBody()
        return null
    }

    /**
     * A caller without a dispatcher, such as `suspend fun main`, would go on in the thread that completes the future. That
     * can be an event loop, which all calls need.
     */
    private suspend inline fun <T> awaitEngine(step: CompletableFuture<T>): T {
        val dispatcher = currentCoroutineContext()[ContinuationInterceptor]
        val resumesInPlace = dispatcher == null || dispatcher === Dispatchers.Unconfined
        val mustMove = resumesInPlace && !step.isDone && call.options.scheduler() == null
        return (if (mustMove) step.whenCompleteAsync({ _, _ -> }, BatchingWorkers.INSTANCE) else step).awaitShared()
    }

    private suspend inline fun <T> bounded(silence: Duration?, option: String, crossinline wait: suspend () -> T): T {
        if (silence == null) return wait()
        val message = { "the body was silent for ${silence.toMillis()} ms; $option sets this limit" }
        return call.within(silence, message) { wait() }
    }

    /** A cancellation closes the exchange, which ends the wait. An interrupt counts as a cancellation. */
    private suspend inline fun <T> blockThisThread(crossinline wait: () -> T): T {
        val result = suspendCancellableCoroutine { waiter ->
            waiter.invokeOnCancellation { exchange?.close() }
            val outcome = runCatching { wait() }
            val wasInterrupted = outcome.isFailure && Thread.currentThread().isInterrupted
            if (wasInterrupted) waiter.cancel(interrupted()) else waiter.resume(outcome)
        }
        return result.getOrThrow()
    }

    /** Turns the engine's failures into the call's errors, and tells the engine of a timeout. */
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
        val refusal = RefusedAddress.among(failure)
        if (refusal != null) {
            val way = if (isCallsOwnUrl) "" else "the call was led to ${request.url().redacted()}, but "
            return AddressRefusedException(way + refusal.message, refusal.address, call)
        }
        if (trace.isConnectTimeout) {
            val limit = call.options.connectTimeout()?.toMillis()
            val what = "no connection within $limit ms$elsewhere; connectTimeout sets this limit"
            return RequestTimeoutException(what, call, trace.phase(), trace.address())
        }
        // A server that has answered has acted on the request, whatever the engine says later.
        val isTooLate = failure is UnprocessedRequestException && ::head.isInitialized
        val cause = if (isTooLate) IOException(failure) else failure
        val what = (failure.message ?: failure.javaClass.simpleName) + elsewhere
        return NetworkException(what, call, cause, trace.phase(), trace.address())
    }

    fun whenClosed(action: () -> Unit) {
        onClose = action
    }

    override fun close() {
        if (!isClosed.getAndSet(true) && trace.giveUpIfUnsent()) attempt.hopEndedUnsent()
        onClose?.invoke()
        sent.use { exchange?.close() }
    }
}
