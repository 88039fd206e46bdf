package dev.kyjvm.internal.read.download

import dev.kyjvm.Checksum
import dev.kyjvm.ChecksumException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.statusError
import dev.kyjvm.internal.coroutines.onWorker
import dev.kyjvm.internal.format.bytes.ByteCollector
import dev.kyjvm.internal.format.bytes.Digests
import dev.kyjvm.internal.transport.IncomingBody
import dev.kyjvm.internal.transport.RunningExchange
import dev.kyjvm.internal.transport.exchange
import dev.kyjvm.internal.transport.takeExchangeOf
import dev.kyjvm.internal.transport.verify
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.nio.ByteBuffer
import java.nio.file.Path
import java.util.OptionalLong

private const val UNPROVEN =
    "this engine cannot show that a reply without a length is whole: use OkHttpEngine, or set a checksum"

/**
 * One download into its part file. As a stage, it asks each attempt for the bytes that are still missing, and starts
 * again where the server's file has changed.
 */
internal class Download(private val call: CallContext, private val target: Path, private val part: PartFile) : Stage {
    private val options = call.options

    /** Only an attempt that gets further than all before it earns new retries, so the retries come to an end. */
    private var furthest = 0L

    private var continuation: Continuation? = null

    /** An exchange whose body continues the part. */
    private class Continuation(val exchange: RunningExchange, val fileSize: Long)

    override suspend fun intercept(request: Request, chain: Chain): Response {
        // A compressed reply cannot be resumed, and seldom has a length.
        val hasEncodings = "Accept-Encoding" in request.headers()
        val whole = if (hasEncodings) request else request.withHeader("Accept-Encoding", "identity")
        val resumption = part.resumption()
        if (resumption == null || request.method() != "GET" || "Range" in request.headers()) return chain.proceed(whole)

        val response = chain.proceed(resumption.ask(whole, part.size()))
        if (response.status() != 206 && response.status() != 416) return response
        val exchange = response.exchange
        if (exchange != null) {
            val fileSize = resumption.totalIfContinuedBy(response.url(), exchange.head, part.size())
            if (fileSize >= 0) {
                continuation = Continuation(exchange, fileSize)
                return response
            }
        }
        call.openBodies.closeAll()
        onWorker { onDisk { part.restart(null) } }
        return chain.proceed(whole)
    }

    /** Blocks on the disk. */
    suspend fun save(response: Response) {
        // Whatever throwHttpErrors says, an error page must not replace the file.
        if (!response.ok()) throw call.statusError(response)
        val exchange = call.takeExchangeOf(response)
        val fileSize = continuation?.takeIf { it.exchange === exchange }?.fileSize
        if (fileSize == null) startAnew(response, exchange)
        IncomingBody(
            call,
            response,
            exchange,
            silence = options.timeout(),
            limit = options.maxResponseSize(),
            offset = part.size(),
            total = fileSize?.let(OptionalLong::of),
            decompress = options.decompress() && !(exchange != null && isGzipFile(response, exchange)),
        ).use { body ->
            val wouldShowCut = body.provesEnd || fileSize != null || options.checksum() != null
            if (!wouldShowCut) throw KyException(UNPROVEN, call, null)
            append(body)
            if (fileSize != null && part.size() != fileSize) {
                throw NetworkException("the ranges add up to ${part.size()} of $fileSize bytes", call, null)
            }
            options.checksum()?.let(::verifyPart)
            onDisk { part.flush() }
            currentCoroutineContext().ensureActive()
            onDisk { part.publish() }
            body.reportEnd()
        }
    }

    private suspend fun append(body: IncomingBody) {
        while (true) {
            val chunk = body.read() ?: return
            onDisk { part.append(chunk) }
            if (part.size() > furthest) {
                furthest = part.size()
                if (part.resumption() != null) call.attempt.number = 1
            }
        }
    }

    /** Whether the bytes as they come are the file. It looks at their start, and leaves that to be read again. */
    private suspend fun isGzipFile(response: Response, exchange: RunningExchange): Boolean {
        val name = target.fileName.toString()
        if (!GzipFiles.isLabelledTwice(name, response.url().path(), exchange.head.headers())) return false
        val collected = ByteCollector(Int.MAX_VALUE.toLong())
        while (collected.size() < GzipFiles.START_SIZE) {
            val chunk = exchange.read(options.timeout(), "timeout") ?: break
            collected.add(chunk)
        }
        val start = collected.take()
        exchange.putBack(ByteBuffer.wrap(start))
        return !GzipFiles.isPackedTwice(start)
    }

    private fun startAnew(response: Response, exchange: RunningExchange?) {
        if (response.status() == 206 && "Range" !in call.request().headers()) {
            throw NetworkException("the server sent a part of the file, which was not asked for", call, null)
        }
        val version = exchange?.let { Resumption.of(response.request(), it.head, call.now()) }
        onDisk { part.restart(version) }
    }

    private fun verifyPart(checksum: Checksum) {
        val digest = Digests.create(checksum.algorithm())
        onDisk { part.feed(digest) }
        try {
            call.verify(checksum, digest)
        } catch (mismatch: ChecksumException) {
            onDisk { part.restart(null) }
            throw mismatch
        }
    }

    private inline fun <T> onDisk(work: () -> T): T = call.onDisk(target, work)
}
