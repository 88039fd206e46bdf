package dev.kyjvm.internal.pipeline

import dev.kyjvm.Checksum
import dev.kyjvm.ChecksumException
import dev.kyjvm.HookKind
import dev.kyjvm.Progress
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.engine.common.Lengths
import dev.kyjvm.internal.format.bytes.ByteCollector
import dev.kyjvm.internal.format.bytes.Digests
import dev.kyjvm.internal.format.coding.ContentDecoder
import dev.kyjvm.internal.options.Hooks
import dev.kyjvm.internal.options.ProgressSettings
import dev.kyjvm.internal.options.ResponseSettings
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.update
import java.nio.ByteBuffer
import java.security.MessageDigest
import java.time.Duration
import java.util.OptionalLong

/**
 * A response's body as its reader takes it: decoded, counted and verified. It comes from the [connection], or else from
 * a response that is buffered already. A resumed body starts at its [offset].
 */
internal class IncomingBody(
    private val call: RunningCall,
    response: Response,
    private val connection: RunningExchange?,
    private val silence: Duration? = null,
    private val silenceOption: String = "timeout",
    private val limit: Long? = null,
    private val checksum: Checksum? = null,
    reported: Boolean = true,
    private val offset: Long = 0,
    total: OptionalLong? = null,
    decompress: Boolean = call.settings[ResponseSettings.DECOMPRESS],
) : AutoCloseable {
    private val codings = connection?.takeIf { decompress }?.head?.headers()?.values("Content-Encoding")
    private val decoder = ContentDecoder.forEncodings(codings.orEmpty())
    private val digest = checksum?.let { Digests.create(it.algorithm()) }
    private var ready = if (connection == null) ByteBuffer.wrap(call.bodyToStream(response)) else null
    private var wireBytes = 0L
    private var decodedBytes = 0L
    private var ended = false
    private var closed = false
    private val meter = if (reported && ProgressSettings.hasListeners(call.options())) {
        val announced = total ?: connection?.let { Lengths.announced(response.request().method(), it.head) }
            ?: OptionalLong.of(ready?.remaining()?.toLong() ?: 0)
        call.startTransmission(Progress.Direction.DOWNLOAD, announced, decoder.decodes())
    } else {
        null
    }

    /** How many decoded bytes the server says that it will send; 0 where it does not say. */
    val declaredSize: Long = when {
        connection == null || decoder.decodes() -> 0
        else -> Lengths.binding(response.request().method(), connection.head).orElse(0)
    }

    /** A compressed body shows a cut by itself. */
    val provesEnd: Boolean get() = connection == null || connection.provesEnd || decoder.decodes()

    /** The next decoded bytes, valid until the next read; null at the true end. */
    suspend fun read(): ByteBuffer? {
        requireWithinLimit(declaredSize)
        while (!ended) {
            currentCoroutineContext().ensureActive()
            val chunk = decoding { decoder.next() }
            if (chunk != null) {
                count(chunk)
                if (meter != null) runListeners { meter.advance(offset + wireBytes - decoder.backlog(), chunk) }
                return chunk
            }
            val wire = if (connection == null) ready.also { ready = null } else connection.read(silence, silenceOption)
            if (wire == null) {
                decoding { decoder.finish() }
                if (checksum != null && digest != null) call.verify(checksum, digest)
                ended = true
            } else {
                wireBytes += wire.remaining()
                decoder.feed(wire)
            }
        }
        return null
    }

    /** False if the body does not fit. */
    suspend inline fun readInto(bytes: ByteCollector): Boolean {
        while (true) {
            if (!bytes.add(read() ?: return true)) return false
        }
    }

    /** For the reader to call once nothing can fail any more. */
    suspend fun reportEnd() {
        if (meter != null) runListeners { meter.finish(offset + wireBytes) }
    }

    @Synchronized
    override fun close() {
        closed = true
        decoder.close()
    }

    // A beforeStream hook may read on a thread of its own, and a closed inflater must not be used.
    @Synchronized
    private fun <T> decoding(step: () -> T): T {
        check(!closed) { "The stream is closed" }
        return if (connection == null) step() else connection.overNetwork(step)
    }

    private fun count(chunk: ByteBuffer) {
        decodedBytes += chunk.remaining()
        requireWithinLimit(decodedBytes)
        digest?.update(chunk.duplicate())
    }

    private fun requireWithinLimit(size: Long) {
        if (limit != null && offset + size > limit) throw call.tooLarge(limit)
    }
}

/** A beforeStream hook could write to the chunk that it is given. */
private fun RunningCall.bodyToStream(response: Response): ByteArray = if (settings[Hooks.KEY].of(
        HookKind.BEFORE_STREAM,
    ).isEmpty()
) {
    ResponseMetadata.bodyOf(response)
} else {
    response.bytes()
}

internal fun RunningCall.verify(expected: Checksum, digest: MessageDigest) {
    val actual = Checksum.of(expected.algorithm(), Digests.hex(digest))
    if (actual != expected) throw ChecksumException(expected, actual, this)
}

/** The connection of the response that the hooks settled on. Those of any others are closed. */
internal fun RunningCall.connectionOf(response: Response): RunningExchange? =
    (ResponseMetadata.of(response).stream as RunningExchange?).also { closeBodies(except = it) }

internal fun RunningCall.tooLarge(limit: Long) =
    ResponseSizeException("the body is larger than $limit bytes; maxResponseSize sets this limit", limit, this)
