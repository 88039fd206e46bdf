package dev.kyjvm.internal.engine.cio

import dev.kyjvm.http.ByteSource
import io.ktor.http.content.OutgoingContent
import io.ktor.utils.io.ByteWriteChannel
import io.ktor.utils.io.writeFully
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.future.await
import java.io.IOException
import java.nio.ByteBuffer

/** A request's body for CIO, which is sent once the [start] has come. */
internal class SourceContent(
    private val source: ByteSource,
    length: Long,
    private val start: Job,
    private val onFailure: (Throwable) -> Unit,
) : OutgoingContent.WriteChannelContent() {
    override val contentLength: Long? = length.takeIf { it >= 0 }

    override suspend fun writeTo(channel: ByteWriteChannel) {
        start.join()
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
