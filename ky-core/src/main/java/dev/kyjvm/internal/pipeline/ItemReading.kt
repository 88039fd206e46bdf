package dev.kyjvm.internal.pipeline

import dev.kyjvm.DecodeException
import dev.kyjvm.HookKind
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.ServerEvent
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.feature.timeout.TimeoutSettings
import dev.kyjvm.internal.format.bytes.Buffers
import dev.kyjvm.internal.format.coding.Codings
import dev.kyjvm.internal.format.json.JsonScanner
import dev.kyjvm.internal.format.text.LineSplitter
import dev.kyjvm.internal.format.text.Splitter
import dev.kyjvm.internal.format.text.TextLines
import dev.kyjvm.internal.format.text.UnreadableTextException
import dev.kyjvm.internal.options.Hooks
import dev.kyjvm.internal.options.ResponseSettings
import dev.kyjvm.json.TypeRef
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.nio.ByteBuffer
import java.nio.charset.CharacterCodingException
import java.time.Duration

/** Reads a body as a stream of items. A failure before the first item can be retried, and none after it. */
internal abstract class ItemReading<T>(
    accept: String,
    private val emit: suspend (T) -> Unit,
    jsonType: TypeRef<*>? = null,
) : Reading<Unit>(accept, true, jsonType) {
    protected var delivered = false

    protected abstract suspend fun RunningCall.readItems(response: Response, read: suspend () -> ByteBuffer?)

    override suspend fun read(call: RunningCall) = call.readRetrying({ !delivered }) { call.stream(it) }

    protected suspend fun RunningCall.stream(
        response: Response,
        silence: Duration? = settings[TimeoutSettings.TIMEOUT],
        silenceOption: String = "timeout",
    ) {
        answeredBy(response)
        val checksum = settings[ResponseSettings.CHECKSUM].takeIf { response.ok() }
        val connection = connectionOf(response)
        IncomingBody(
            this,
            response,
            connection,
            silence,
            silenceOption,
            settings[ResponseSettings.MAX_RESPONSE_SIZE],
            checksum,
        ).use { body ->
            withStreamHooks(body) { read -> readItems(response, read) }
            // An end marker or a hook may have stopped the reading early.
            while (checksum != null && body.read() != null) continue
            body.reportEnd()
        }
    }

    protected suspend fun RunningCall.deliver(item: T) {
        var mapped: Any? = item
        for (hook in settings[Hooks.KEY].of(HookKind.TRANSFORM_CHUNK)) {
            if (mapped != null && hook.inputType.isInstance(mapped)) mapped = hook.run(mapped, this) ?: return
        }
        // One chunk can hold many items, and a reader that has left must get no more of them.
        currentCoroutineContext().ensureActive()
        delivered = true
        @Suppress("UNCHECKED_CAST")
        emit(mapped as T)
    }

    /** Hands each piece to [take] until that says false. */
    protected suspend fun <P : Any> RunningCall.split(
        response: Response,
        read: suspend () -> ByteBuffer?,
        splitter: Splitter<P>,
        take: suspend (P) -> Boolean,
    ) {
        // A beforeStream hook may be there to decode it.
        val codings = ResponseMetadata.of(response).codings?.takeIf {
            settings[Hooks.KEY].of(HookKind.BEFORE_STREAM).isEmpty()
        }
        do {
            val chunk = read()
            if (codings != null && chunk?.hasRemaining() == true) {
                throw DecodeException(Codings.refusal(codings), response, this, null)
            }
            parsing(response) { if (chunk == null) splitter.end() else splitter.feed(chunk) }
            while (true) {
                if (!take(parsing(response, splitter::next) ?: break)) return
            }
        } while (chunk != null)
    }

    private inline fun <R> RunningCall.parsing(response: Response, step: () -> R): R = try {
        step()
    } catch (tooLong: Splitter.TooLong) {
        throw ResponseSizeException(tooLong.message.orEmpty(), LineSplitter.LIMIT.toLong(), this)
    } catch (malformed: CharacterCodingException) {
        throw DecodeException("the body is not valid in its charset", response, this, malformed)
    } catch (unreadable: UnreadableTextException) {
        throw DecodeException(unreadable.message.orEmpty(), response, this, null)
    }
}

/** Where there is an [onResponse], it counts as the first item. */
internal class ChunkReading(
    emit: suspend (ByteArray) -> Unit,
    private val onResponse: (suspend (Response) -> Unit)? = null,
) : ItemReading<ByteArray>("*/*", emit) {
    override suspend fun RunningCall.readItems(response: Response, read: suspend () -> ByteBuffer?) {
        delivered = onResponse != null
        onResponse?.invoke(response)
        while (true) {
            val chunk = read() ?: break
            if (chunk.hasRemaining()) deliver(Buffers.copy(chunk))
        }
    }
}

internal class LineReading(emit: suspend (String) -> Unit) : ItemReading<String>("text/*", emit) {
    override suspend fun RunningCall.readItems(response: Response, read: suspend () -> ByteBuffer?) {
        split(response, read, TextLines.ofText(response.headers().get("Content-Type"))) { line ->
            deliver(String(line, Charsets.UTF_8))
            true
        }
    }
}

internal class JsonLineReading<T>(private val type: TypeRef<T>, emit: suspend (T) -> Unit) :
    ItemReading<T>("application/x-ndjson, application/jsonl, application/json", emit, type) {
    override suspend fun RunningCall.readItems(response: Response, read: suspend () -> ByteBuffer?) {
        var number = 0L
        split(response, read, TextLines.ofJson(response.headers().get("Content-Type"))) { line ->
            number++
            if (!JsonScanner.isBlank(line)) {
                requireNoError(response, line, type, false) { ServerEvent.of("message", "", line.decodeToString()) }
                readItem(response, line, type, { "line $number" }) { deliver(it) }
            }
            true
        }
    }
}
