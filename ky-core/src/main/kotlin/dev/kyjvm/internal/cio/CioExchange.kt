package dev.kyjvm.internal.cio

import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.http.ByteSource
import dev.kyjvm.http.Headers
import io.ktor.client.engine.HttpClientEngine
import io.ktor.client.request.HttpRequestData
import io.ktor.client.utils.EmptyContent
import io.ktor.http.HeadersBuilder
import io.ktor.http.HttpMethod
import io.ktor.http.HttpProtocolVersion
import io.ktor.http.content.OutgoingContent
import io.ktor.util.flattenEntries
import io.ktor.utils.io.ByteReadChannel
import io.ktor.utils.io.ByteWriteChannel
import io.ktor.utils.io.InternalAPI
import io.ktor.utils.io.readAvailable
import io.ktor.utils.io.writeFully
import kotlinx.coroutines.Job
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.future.await
import kotlinx.coroutines.withContext
import java.io.EOFException
import java.io.IOException
import java.nio.ByteBuffer
import java.util.concurrent.CompletableFuture

private const val CHUNK_SIZE = 16 * 1024
private const val SOCKET_BUFFER_SIZE = 64 * 1024

/** One request on CIO. Its coroutine serves reads until it is cancelled, and its end closes the socket. */
internal class CioExchange(private val request: EngineRequest, start: (CioExchange) -> Job) : Exchange {
    private val head = CompletableFuture<ResponseHead>()
    private val failure = CompletableFuture<IOException>()
    private val demand = Channel<Unit>(Channel.CONFLATED)

    @Volatile private var pendingRead = CompletableFuture<ByteBuffer?>()

    @Volatile var reachedEnd = false
        private set

    private val job = start(this).apply { invokeOnCompletion { fail(IOException("the exchange was closed")) } }

    val mayFillSocket: Boolean get() = request.body() != null && request.contentLength() !in 0..SOCKET_BUFFER_SIZE

    override fun head(): CompletableFuture<ResponseHead> = head

    override fun read(): CompletableFuture<ByteBuffer?> = CompletableFuture<ByteBuffer?>().also { read ->
        pendingRead = read
        failure.getNow(null)?.let(read::completeExceptionally) ?: demand.trySend(Unit)
    }

    override fun close() = job.cancel()

    fun fail(cause: Throwable) {
        if (!failure.isDone) failure.complete(ReplyChecks.describe(cause))
        head.completeExceptionally(failure.join())
        pendingRead.completeExceptionally(failure.join())
    }

    /** The source's failure is the user's own, so it is kept whole. */
    private fun failUpload(cause: Throwable) {
        failure.complete(IOException("the request's body could not be read: $cause", cause))
        fail(cause)
    }

    @OptIn(InternalAPI::class)
    suspend fun run(cio: HttpClientEngine, shell: HttpRequestData): Nothing {
        val content = request.body()?.let { SourceContent(it, request.contentLength(), ::failUpload) } ?: EmptyContent
        val data =
            HttpRequestData(
                RawUrls.of(request.url()),
                HttpMethod(request.method()),
                headers(),
                content,
                shell.executionContext,
                shell.attributes,
            )
        val reply = withContext(HostCheck.EXPECTED_HOST.asContextElement(request.url().host())) { cio.execute(data) }
        val body = reply.body as ByteReadChannel
        try {
            val lines = reply.headers.flattenEntries().map {
                java.util.AbstractMap.SimpleImmutableEntry(it.first, it.second)
            }
            val received = ResponseHead.of(
                reply.statusCode.value,
                reply.statusCode.description,
                Headers.received(lines),
            )
            val promised = ReplyChecks.promisedLength(request.method(), received)
            if (reply.version == HttpProtocolVersion.HTTP_1_1) ReplyChecks.requireWholeHead(received, promised)
            head.complete(received)
            serveReads(body, promised)
        } finally {
            body.cancel(null)
        }
    }

    private suspend fun serveReads(body: ByteReadChannel, promised: Long): Nothing {
        val buffer = ByteArray(CHUNK_SIZE)
        var total = 0L
        while (true) {
            demand.receive()
            var size = 0
            while (size == 0) size = body.readAvailable(buffer)
            if (size > 0) {
                total += size
            } else {
                body.closedCause?.let { throw it }
                if (total < promised) throw EOFException("the body ended after $total of $promised bytes")
                reachedEnd = true
            }
            pendingRead.complete(if (size > 0) ByteBuffer.wrap(buffer, 0, size) else null)
        }
    }

    private fun headers() = HeadersBuilder().apply {
        if (!request.headers().contains("Host")) append("Host", request.url().origin().substringAfter("://"))
        for ((name, value) in request.headers()) {
            // CIO knows these in one spelling only, and would send another twice or join it wrongly.
            append(
                listOf("Content-Type", "Cookie", "Expect").find {
                    it.equals(name, ignoreCase = true)
                } ?: name,
                value,
            )
        }
    }.build()
}

private class SourceContent(private val source: ByteSource, length: Long, private val onFailure: (Throwable) -> Unit) :
    OutgoingContent.WriteChannelContent() {
    override val contentLength: Long? = length.takeIf { it >= 0 }

    override suspend fun writeTo(channel: ByteWriteChannel) {
        while (true) {
            channel.writeFully(nextChunk() ?: return)
            channel.flush()
        }
    }

    private suspend fun nextChunk(): ByteBuffer? = try {
        source.read().await()
    } catch (cause: Throwable) {
        currentCoroutineContext().ensureActive()
        onFailure(cause)
        // CIO would take a source's CancellationException for its own, and leave the exchange open.
        throw IOException(cause)
    }
}
