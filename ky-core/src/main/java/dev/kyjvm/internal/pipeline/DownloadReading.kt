package dev.kyjvm.internal.pipeline

import dev.kyjvm.Checksum
import dev.kyjvm.ChecksumException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.feature.timeout.TimeoutSettings
import dev.kyjvm.internal.format.bytes.ByteCollector
import dev.kyjvm.internal.format.bytes.Digests
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.ResponseSettings
import dev.kyjvm.internal.read.download.DownloadSettings
import dev.kyjvm.internal.read.download.GzipFiles
import dev.kyjvm.internal.read.download.Resumption
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.job
import kotlinx.coroutines.withContext
import java.io.IOException
import java.nio.ByteBuffer
import java.nio.file.Path
import java.util.OptionalLong
import java.util.concurrent.ConcurrentHashMap

private const val UNPROVEN =
    "this engine cannot show that a reply without a length is whole: use OkHttpEngine, or set a checksum"

/** The downloads that hold a lasting part. A cancelled future is done before its download has let go. */
private val holders = ConcurrentHashMap<Path, Job>()

/** Writes the body to a file, which appears only when it is whole. */
internal class DownloadReading(private val target: Path) : Reading<Path>("*/*", true) {
    private lateinit var part: PartFile

    /** Only an attempt that gets further than all before it earns new retries, so the retries come to an end. */
    private var furthest = 0L

    /** The connection that continues the part, with the length of the whole file. */
    private var continuation: Pair<RunningExchange, Long>? = null

    override suspend fun read(call: RunningCall): Path = with(call) {
        val (place, job) = target.toAbsolutePath().normalize() to currentCoroutineContext().job
        try {
            if (settings[DownloadSettings.RESUME]) holders[place]?.takeIf { it.isCancelled }?.join()
            onWorker { part = onDisk { PartFile.beside(target, settings[DownloadSettings.RESUME], request().url()) } }
            if (settings[DownloadSettings.RESUME]) holders[place] = job
            readRetrying({ true }) { response -> onWorker { save(response) } }
            target
        } finally {
            // A part that cannot be removed must not hide how the call ended.
            if (::part.isInitialized) withContext(NonCancellable + javaThreads) { runCatching { part.close() } }
            holders.remove(place, job)
        }
    }

    override suspend fun attempt(call: RunningCall, request: Request): Response {
        // A compressed reply cannot be resumed, and seldom has a length.
        val whole =
            request.takeIf { "Accept-Encoding" in it.headers() } ?: request.withHeader("Accept-Encoding", "identity")
        val resumption = part.resumption()?.takeIf { request.method() == "GET" && "Range" !in request.headers() }
            ?: return call.send(whole)
        val response = call.send(resumption.ask(whole, part.size()))
        if (response.status() != 206 && response.status() != 416) return response
        val connection = ResponseMetadata.of(response).stream as RunningExchange?
        val total = connection?.let { resumption.totalIfContinuedBy(response.url(), it.head, part.size()) } ?: -1
        if (connection != null && total >= 0) {
            continuation = connection to total
            return response
        }
        call.closeBodies()
        onWorker { call.onDisk { part.restart(null) } }
        return call.send(whole)
    }

    private suspend fun RunningCall.save(response: Response) {
        // Whatever throwHttpErrors says, an error page must not replace the file.
        if (!response.ok()) throw statusError(response)
        val connection = connectionOf(response)
        val total = continuation?.takeIf { it.first === connection }?.second
        if (total == null) startAnew(response, connection)
        IncomingBody(
            this,
            response,
            connection,
            silence = settings[TimeoutSettings.TIMEOUT],
            limit = settings[ResponseSettings.MAX_RESPONSE_SIZE],
            offset = part.size(),
            total = total?.let(OptionalLong::of),
            decompress =
            settings[ResponseSettings.DECOMPRESS] && !(connection != null && isGzipFile(response, connection)),
        ).use { body ->
            if (!body.provesEnd && total == null &&
                settings[ResponseSettings.CHECKSUM] == null
            ) {
                throw KyException(UNPROVEN, this, null)
            }
            while (true) {
                val chunk = body.read() ?: break
                onDisk { part.append(chunk) }
                if (part.size() > furthest && part.resumption() != null) countAttemptsAnew()
                furthest = maxOf(furthest, part.size())
            }
            if (total != null && part.size() != total) {
                throw NetworkException("the ranges add up to ${part.size()} of $total bytes", this, null)
            }
            settings[ResponseSettings.CHECKSUM]?.let { verifyPart(it) }
            onDisk { part.flush() }
            currentCoroutineContext().ensureActive()
            onDisk { part.publish() }
            body.reportEnd()
        }
    }

    /** Whether the bytes as they come are the file. It looks at their start, and leaves that to be read again. */
    private suspend fun RunningCall.isGzipFile(response: Response, connection: RunningExchange): Boolean {
        val name = target.fileName.toString()
        if (!GzipFiles.isLabelledTwice(name, response.url().path(), connection.head.headers())) return false
        val collected = ByteCollector(Int.MAX_VALUE.toLong())
        while (collected.size() < GzipFiles.START_SIZE) {
            collected.add(connection.read(settings[TimeoutSettings.TIMEOUT], "timeout") ?: break)
        }
        val start = collected.take()
        connection.putBack(ByteBuffer.wrap(start))
        return !GzipFiles.isPackedTwice(start)
    }

    private fun RunningCall.startAnew(response: Response, connection: RunningExchange?) {
        if (response.status() == 206 && "Range" !in request().headers()) {
            throw NetworkException("the server sent a part of the file, which was not asked for", this, null)
        }
        val version = connection?.let {
            Resumption.of(response.request(), it.head, settings[CallSettings.CLOCK].instant())
        }
        onDisk { part.restart(version) }
    }

    private fun RunningCall.verifyPart(checksum: Checksum) {
        try {
            verify(checksum, Digests.create(checksum.algorithm()).also { onDisk { part.feed(it) } })
        } catch (mismatch: ChecksumException) {
            onDisk { part.restart(null) }
            throw mismatch
        }
    }

    private inline fun <T> RunningCall.onDisk(work: () -> T): T = try {
        work()
    } catch (failure: IOException) {
        // An interrupt of a blocking call closes the file's channel.
        if (Thread.currentThread().isInterrupted) throw interrupted()
        throw KyException("cannot write $target: $failure", this, failure)
    }
}
