package dev.kyjvm.internal.read.download

import dev.kyjvm.KyException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.ResponseConsumer
import dev.kyjvm.internal.call.ResumingStage
import dev.kyjvm.internal.coroutines.interrupted
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.coroutines.onWorker
import dev.kyjvm.internal.feature.retry.readRetrying
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.job
import kotlinx.coroutines.withContext
import java.io.IOException
import java.nio.file.Path
import java.util.concurrent.ConcurrentHashMap

/** The downloads that hold a lasting part. A cancelled future is done before its download has let go. */
private val holders = ConcurrentHashMap<Path, Job>()

/** Writes the body to a file, which appears only when it is whole. */
internal class DownloadConsumer(private val target: Path) : ResponseConsumer<Path>("*/*", streams = true) {
    override suspend fun consume(chain: Chain): Path =
        withPartFile(chain.call, isLasting = chain.call.options.resumeDownloads()) { download ->
            chain.with(ResumingStage.OF_THE_READ, download).readRetrying(mayRetry = { true }) { response ->
                onWorker { download.save(response) }
            }
        }

    /** Saves this response. Nothing can be asked for again, so no part is resumed or kept. */
    suspend fun readOnce(call: CallContext, response: Response): Path =
        withPartFile(call, isLasting = false) { download -> onWorker { download.save(response) } }

    private suspend fun withPartFile(call: CallContext, isLasting: Boolean, fill: suspend (Download) -> Unit): Path {
        val place = target.toAbsolutePath().normalize()
        val job = currentCoroutineContext().job
        var part: PartFile? = null
        try {
            if (isLasting) holders[place]?.takeIf { it.isCancelled }?.join()
            // Assigned on the worker, since a cancellation on the way back would lose a returned value.
            onWorker { part = call.onDisk(target) { PartFile.beside(target, isLasting, call.request().url()) } }
            if (isLasting) holders[place] = job
            fill(Download(call, target, checkNotNull(part)))
            return target
        } finally {
            // A part that cannot be removed must not hide how the call ended.
            part?.let { withContext(NonCancellable + javaThreads) { runCatching { it.close() } } }
            holders.remove(place, job)
        }
    }
}

internal inline fun <T> CallContext.onDisk(target: Path, work: () -> T): T = try {
    work()
} catch (failure: IOException) {
    // An interrupt of a blocking call closes the file's channel.
    if (Thread.currentThread().isInterrupted) throw interrupted()
    throw KyException("cannot write $target: $failure", this, failure)
}
