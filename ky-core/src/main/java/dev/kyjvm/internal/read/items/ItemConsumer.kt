package dev.kyjvm.internal.read.items

import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.ResponseConsumer
import dev.kyjvm.internal.feature.retry.readRetrying
import dev.kyjvm.internal.format.bytes.Buffers
import dev.kyjvm.json.TypeRef

/** Reads a body as a stream of items. A failure before the first item can be retried, and none after it. */
internal abstract class ItemConsumer<T>(
    accept: String,
    private val emit: suspend (T) -> Unit,
    jsonType: TypeRef<*>? = null,
) : ResponseConsumer<Unit>(accept, streams = true, jsonType) {
    protected abstract suspend fun readItems(body: StreamedBody, items: ItemSink<T>)

    override suspend fun consume(chain: Chain) {
        val call = chain.call
        val items = ItemSink(call, emit)
        chain.readRetrying(mayRetry = { !items.hasDelivered }) { response -> read(call, response, items) }
    }

    /** Reads this response, and retries nothing. */
    suspend fun readOnce(call: CallContext, response: Response) = read(call, response, ItemSink(call, emit))

    private suspend fun read(call: CallContext, response: Response, items: ItemSink<T>) =
        call.streamBody(response, call.options.timeout(), "timeout") { body -> readItems(body, items) }
}

/** Gives the body's bytes as they come. Where there is an [onResponse], that counts as the first item. */
internal class ChunkConsumer(
    emit: suspend (ByteArray) -> Unit,
    private val onResponse: (suspend (Response) -> Unit)? = null,
) : ItemConsumer<ByteArray>("*/*", emit) {
    override suspend fun readItems(body: StreamedBody, items: ItemSink<ByteArray>) {
        if (onResponse != null) {
            items.hasDelivered = true
            onResponse.invoke(body.response)
        }
        while (true) {
            val chunk = body.read() ?: break
            if (chunk.hasRemaining()) items.deliver(Buffers.copy(chunk))
        }
    }
}
