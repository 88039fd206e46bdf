package dev.kyjvm.internal.transport

import dev.kyjvm.Checksum
import dev.kyjvm.ChecksumException
import dev.kyjvm.HookKind
import dev.kyjvm.Progress
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.metadata
import dev.kyjvm.internal.call.tooLarge
import dev.kyjvm.internal.coroutines.runListeners
import dev.kyjvm.internal.engine.common.Lengths
import dev.kyjvm.internal.format.bytes.ByteCollector
import dev.kyjvm.internal.format.bytes.Digests
import dev.kyjvm.internal.format.coding.ContentDecoder
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.update
import java.nio.ByteBuffer
import java.security.MessageDigest
import java.time.Duration
import java.util.OptionalLong

/**
 * A response's body as its reader takes it: decoded, counted and verified. It comes from the [exchange], or else from
 * a response that is buffered already. A resumed body starts at its [offset].
 */
internal class IncomingBody(
    private val call: CallContext,
    response: Response,
    private val exchange: RunningExchange?,
    private val silence: Duration? = null,
    private val silenceOption: String = "timeout",
    private val limit: Long? = null,
    private val checksum: Checksum? = null,
    reported: Boolean = true,
    private val offset: Long = 0,
    total: OptionalLong? = null,
    decompress: Boolean = call.options.decompress(),
) : AutoCloseable {
    private val codings = exchange?.takeIf { decompress }?.head?.headers()?.values("Content-Encoding")
    private val decoder = ContentDecoder.forEncodings(codings.orEmpty())
    private val digest = checksum?.let { Digests.create(it.algorithm()) }
    private var buffered = if (exchange == null) ByteBuffer.wrap(call.bodyToStream(response)) else null
    private var wireBytes = 0L
    private var decodedBytes = 0L
    private var ended = false
    private var closed = false
    private val meter = if (reported && call.reportsProgress()) {
        val announced = when {
            total != null -> total
            exchange != null -> Lengths.announced(response.request().method(), exchange.head)
            else -> OptionalLong.of(checkNotNull(buffered).remaining().toLong())
        }
        call.startTransmission(Progress.Direction.DOWNLOAD, announced, decoder.decodes())
    } else {
        null
    }

    /** How many decoded bytes the server says that it will send; 0 where it does not say. */
    val declaredSize: Long = when {
        exchange == null || decoder.decodes() -> 0
        else -> Lengths.binding(response.request().method(), exchange.head).orElse(0)
    }

    /** A compressed body shows a cut by itself. */
    val provesEnd: Boolean get() = exchange == null || exchange.provesEnd || decoder.decodes()

    /** For a body that has been read. A decoder takes no bytes at all for an empty body, so it shows no cut there. */
    val isProvenWhole: Boolean get() = exchange == null || exchange.endsProvably || (decoder.decodes() && wireBytes > 0)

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
            val wire = nextUndecoded()
            if (wire == null) {
                if (decoder.endInput()) continue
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
            val chunk = read() ?: return true
            if (!bytes.add(chunk)) return false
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

    private suspend inline fun nextUndecoded(): ByteBuffer? {
        if (exchange != null) return exchange.read(silence, silenceOption)
        val whole = buffered
        buffered = null
        return whole
    }

    // A beforeStream hook may read on a thread of its own, and a closed inflater must not be used.
    @Synchronized
    private fun <T> decoding(step: () -> T): T {
        check(!closed) { "The stream is closed" }
        return if (exchange == null) step() else exchange.overNetwork(step)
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
private fun CallContext.bodyToStream(response: Response): ByteArray =
    if (hooks.has(HookKind.BEFORE_STREAM)) response.bytes() else ResponseMetadata.bodyOf(response)

internal fun CallContext.verify(expected: Checksum, digest: MessageDigest) {
    val actual = Checksum.of(expected.algorithm(), Digests.hex(digest))
    if (actual != expected) throw ChecksumException(expected, actual, this)
}

/** The exchange that a streamed response's body is still arriving on; null for a buffered response. */
internal val Response.exchange: RunningExchange? get() = metadata.stream as RunningExchange?

/** The exchange of the response that the hooks have settled on. Those of all other responses are closed. */
internal fun CallContext.takeExchangeOf(response: Response): RunningExchange? {
    val exchange = response.exchange
    openBodies.closeAll(except = exchange)
    return exchange
}
