package dev.kyjvm.internal.engine.cio

import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ProxyServer
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.http.Headers
import dev.kyjvm.internal.engine.common.BrokenReply
import dev.kyjvm.internal.engine.common.ByteEscapes
import dev.kyjvm.internal.engine.common.RawHead
import dev.kyjvm.internal.tls.ServerTrust
import io.ktor.client.engine.HttpClientEngine
import io.ktor.client.utils.EmptyContent
import io.ktor.http.HeadersBuilder
import io.ktor.utils.io.ByteReadChannel
import io.ktor.utils.io.InternalAPI
import io.ktor.utils.io.availableForRead
import io.ktor.utils.io.readAvailable
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.withContext
import java.io.IOException
import java.net.SocketAddress
import java.nio.ByteBuffer
import java.util.concurrent.CompletableFuture
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

private const val PROXY_AUTHORIZATION = "Proxy-Authorization"
private const val CHUNK_SIZE = 16 * 1024
private const val LARGEST_CHUNK = 256 * 1024L
private const val CHUNKS_OF_A_BODY = 100

/** One request on CIO. Its coroutine serves reads until it is cancelled, and its end closes the socket. */
internal class CioExchange(val request: EngineRequest, private val upgrade: CioUpgrade?, start: (CioExchange) -> Job) :
    Exchange {
    private val head = CompletableFuture<ResponseHead>()
    private val failure = CompletableFuture<IOException>()
    private val demand = Channel<Unit>(Channel.CONFLATED)

    @Volatile private var pendingRead = CompletableFuture<ByteBuffer?>()

    @Volatile var reachedEnd = false
        private set

    /** True once the request is being written. */
    @Volatile var hasConnected = false
        private set

    @Volatile private var handshaking = false

    @Volatile private var promised = -1L

    private val job = start(this).apply { invokeOnCompletion { fail(BrokenReply("the exchange was closed")) } }

    val mayFillSocket: Boolean get() = upgrade != null ||
        (request.body() != null && request.contentLength() !in 0..CioLimits.SOCKET_BUFFER_SIZE)

    override fun head(): CompletableFuture<ResponseHead> = head

    override fun read(): CompletableFuture<ByteBuffer?> = CompletableFuture<ByteBuffer?>().also { read ->
        pendingRead = read
        failure.getNow(null)?.let(read::completeExceptionally) ?: demand.trySend(Unit)
    }

    override fun provesEnd(): Boolean = promised >= 0

    override fun close() {
        // The coroutine would need a free thread to say so.
        if (!head.isDone) fail(BrokenReply("the exchange was closed"))
        job.cancel()
    }

    fun fail(cause: Throwable) {
        if (!failure.isDone) failure.complete(describe(cause))
        head.completeExceptionally(failure.join())
        pendingRead.completeExceptionally(failure.join())
    }

    /** For a failure that may be the user's own, as that of a body or a resolver is, and so is kept whole. */
    fun failWith(described: IOException) {
        failure.complete(described)
        fail(described)
        close()
    }

    private fun failUpload(cause: Throwable) =
        failWith(IOException("the request's body could not be read: $cause", cause))

    private fun describe(cause: Throwable): IOException {
        val described = CioFailures.describe(cause, handshaking && cause !is BrokenReply)
        return if (described is CioLimitException && request.dns() != null) described.underAddressRules() else described
    }

    @OptIn(InternalAPI::class)
    suspend fun run(cio: HttpClientEngine, call: KtorCall, host: String, address: ChosenAddress): Nothing {
        // A close cancels this coroutine only a moment later.
        failure.getNow(null)?.let { throw it }
        handshaking = request.url().isHttps
        val values = ByteEscapes.Encoder()
        val outgoing = headers(request.proxy(), values, address.peer)
        val gate =
            HeadGate(
                call.context,
                values.hasEscaped(),
                upgrade?.let {
                    { raw, frames -> switch(it, raw, call, frames) }
                },
            )
        val content = request.body()?.let { SourceContent(it, request.contentLength(), gate.isListening, ::failUpload) }
        val url = RawUrls.of(request.url(), host, request.proxy() == null)
        val data = call.request(url, request.method(), outgoing, content ?: EmptyContent)
        request.trace().connecting(address.peer)
        val reply = withContext(handshakeContext() + address + gate.context()) { cio.execute(data) }
        handshaking = false
        val body = reply.body as ByteReadChannel
        try {
            val taken = gate.head ?: throw BrokenReply("the reply has no valid status line")
            val headers = Headers.receivedAsLatin1(taken.raw.lines())
            val received = ResponseHead.of(reply.statusCode.value, reply.statusCode.description, headers)
                .withProtocol(taken.raw.protocol())
            promised = BrokenReply.promisedLength(request.method(), received)
            head.complete(received)
            serveReads(taken.body?.takeIf { promised > 0 }?.let(::ByteReadChannel) ?: body)
        } finally {
            body.cancel(null)
        }
    }

    private fun handshakeContext(): CoroutineContext {
        if (!request.url().isHttps) return EmptyCoroutineContext
        val expectedHost = ServerTrust.EXPECTED_HOST.asContextElement(request.url().host())
        return expectedHost + HandshakeWatch.reportingTo(request.trace())
    }

    private fun switch(upgrade: CioUpgrade, raw: RawHead, call: KtorCall, frames: CioFrames) {
        val headers = Headers.receivedAsLatin1(raw.lines())
        upgrade.accept(headers, CoroutineScope(call.context), frames)
        head.complete(ResponseHead.of(raw.status(), "Switching Protocols", headers).withProtocol(raw.protocol()))
    }

    private suspend fun serveReads(body: ByteReadChannel): Nothing {
        // Only a large body gets large chunks, so that its progress still has many steps.
        val step = (promised / CHUNKS_OF_A_BODY).coerceIn(4L * CHUNK_SIZE, LARGEST_CHUNK)
        val buffer = ByteArray(if (promised < 0) CHUNK_SIZE else promised.coerceIn(1, step).toInt())
        var total = 0L
        while (true) {
            demand.receive()
            var size = 0
            while (size == 0) size = body.readAvailable(buffer)
            // A read gives at most 8 kB, and each chunk costs two changes of thread.
            while (size in 1 until buffer.size && body.availableForRead > 0) {
                size += body.readAvailable(buffer, size, buffer.size - size)
            }
            if (size > 0) {
                total += size
            } else {
                body.closedCause?.let { throw it }
                if (total < promised) throw BrokenReply.cut(total, promised)
                reachedEnd = true
            }
            pendingRead.complete(if (size > 0) ByteBuffer.wrap(buffer, 0, size) else null)
        }
    }

    private fun headers(proxy: ProxyServer?, values: ByteEscapes.Encoder, peer: SocketAddress): io.ktor.http.Headers {
        val lines = HeadersBuilder()
        if (!request.headers().contains("Host")) lines.append("Host", request.url().origin().substringAfter("://"))
        // This makes the server close first, so that the connection holds no local port in TIME_WAIT.
        if (!request.headers().contains("Connection")) lines.append("Connection", "close")
        // With Expect, CIO would answer a 417 by sending the request again.
        for ((name, value) in request.headers().without("Expect")) {
            // CIO knows these in one spelling only, and would send another twice or join it wrongly.
            val spelling = listOf("Content-Type", "Cookie").find { it.equals(name, ignoreCase = true) } ?: name
            lines.append(spelling, values.textFor(value))
        }
        upgrade?.addTo(lines)
        val credentials = proxy?.authorization()
        if (credentials != null && !request.url().isHttps) lines.append(PROXY_AUTHORIZATION, credentials)
        val listed = lines.build()
        // CIO asks by name for the headers of CONNECT. It lists those of the request once the handshake is done, and
        // before it writes the first byte.
        return object : io.ktor.http.Headers by listed {
            override fun get(name: String) = if (name == PROXY_AUTHORIZATION) credentials else listed[name]

            override fun forEach(body: (String, List<String>) -> Unit) {
                handshaking = false
                hasConnected = true
                if (!request.trace().sending(peer, false)) throw BrokenReply.givenUp()
                listed.forEach(body)
            }
        }
    }
}
