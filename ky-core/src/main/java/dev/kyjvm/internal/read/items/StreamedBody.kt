package dev.kyjvm.internal.read.items

import dev.kyjvm.DecodeException
import dev.kyjvm.HookKind
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.http.ByteSource
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.metadata
import dev.kyjvm.internal.call.run
import dev.kyjvm.internal.call.wrongOutcome
import dev.kyjvm.internal.coroutines.CallFuture
import dev.kyjvm.internal.coroutines.awaitShared
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.format.coding.Codings
import dev.kyjvm.internal.format.text.LineSplitter
import dev.kyjvm.internal.format.text.Splitter
import dev.kyjvm.internal.format.text.UnreadableTextException
import dev.kyjvm.internal.transport.IncomingBody
import dev.kyjvm.internal.transport.takeExchangeOf
import kotlinx.coroutines.cancelChildren
import java.nio.ByteBuffer
import java.nio.charset.CharacterCodingException
import java.time.Duration

/** The decoded bytes of one streamed response, as the beforeStream hooks have left them. */
internal class StreamedBody(val call: CallContext, val response: Response, val read: suspend () -> ByteBuffer?) {
    /** Cuts the bytes into pieces, and hands each to [take] until that returns false. */
    suspend fun <P : Any> split(splitter: Splitter<P>, take: suspend (P) -> Boolean) {
        // A beforeStream hook may be there to decode what we cannot.
        val codings = if (call.hooks.has(HookKind.BEFORE_STREAM)) null else response.metadata.codings
        do {
            val chunk = read()
            if (codings != null && chunk?.hasRemaining() == true) {
                throw DecodeException(Codings.refusal(codings), response, call, null)
            }
            splitting { if (chunk == null) splitter.end() else splitter.feed(chunk) }
            while (true) {
                val piece = splitting(splitter::next) ?: break
                if (!take(piece)) return
            }
        } while (chunk != null)
    }

    private inline fun <R> splitting(step: () -> R): R = try {
        step()
    } catch (tooLong: Splitter.TooLong) {
        throw ResponseSizeException(tooLong.message.orEmpty(), LineSplitter.LIMIT.toLong(), call)
    } catch (malformed: CharacterCodingException) {
        throw DecodeException("the body is not valid in its charset", response, call, malformed)
    } catch (unreadable: UnreadableTextException) {
        throw DecodeException(unreadable.message.orEmpty(), response, call, null)
    }
}

/** Lets the block read the response's body. Each [silence] is bounded, and [silenceOption] names that limit. */
internal suspend fun CallContext.streamBody(
    response: Response,
    silence: Duration?,
    silenceOption: String,
    block: suspend (StreamedBody) -> Unit,
) = streamBody(response, silence, silenceOption, options.maxResponseSize(), block)

/** The same, with another [limit] on the body's size than maxResponseSize. */
internal suspend fun CallContext.streamBody(
    response: Response,
    silence: Duration?,
    silenceOption: String,
    limit: Long?,
    block: suspend (StreamedBody) -> Unit,
) {
    attempt.response = response
    val checksum = options.checksum().takeIf { response.ok() }
    val exchange = takeExchangeOf(response)
    IncomingBody(this, response, exchange, silence, silenceOption, limit, checksum).use { body ->
        if (hooks.has(HookKind.BEFORE_STREAM)) {
            withStreamHooks(body) { source -> block(StreamedBody(this, response) { source.read().awaitShared() }) }
        } else {
            block(StreamedBody(this, response, body::read))
        }
        // An end marker or a hook may have stopped the reading early, and the checksum covers the rest too.
        while (checksum != null && body.read() != null) continue
        body.reportEnd()
    }
}

/** Lets each beforeStream hook wrap the body, and closes what they have made after the block. */
private suspend fun CallContext.withStreamHooks(body: IncomingBody, block: suspend (ByteSource) -> Unit) = scoped {
    val scope = this
    val innermost = object : ByteSource {
        override fun read() = CallFuture.start(scope) { body.read() }

        override fun close() = Unit
    }
    val sources = mutableListOf<ByteSource>(innermost)
    try {
        for (hook in hooks.of(HookKind.BEFORE_STREAM)) {
            val wrapped = hook.run(sources.last(), this@withStreamHooks)
            if (wrapped !is ByteSource) hook.wrongOutcome("a source")
            sources += wrapped
        }
        block(sources.last())
    } finally {
        coroutineContext.cancelChildren()
        sources.asReversed().forEach(ByteSource::close)
    }
}
