package dev.kyjvm.internal.read.array

import dev.kyjvm.DecodeException
import dev.kyjvm.ServerEvent
import dev.kyjvm.internal.format.json.ArrayPath
import dev.kyjvm.internal.format.json.ArraySplitter
import dev.kyjvm.internal.format.json.JsonScanner
import dev.kyjvm.internal.format.text.TextLines
import dev.kyjvm.internal.read.items.ItemConsumer
import dev.kyjvm.internal.read.items.ItemSink
import dev.kyjvm.internal.read.items.StreamedBody
import dev.kyjvm.internal.read.items.readItem
import dev.kyjvm.internal.read.items.requireNoError
import dev.kyjvm.json.TypeRef

/** Binds each item of the array at the [path]. */
internal class JsonArrayConsumer<T>(
    private val type: TypeRef<T>,
    private val path: ArrayPath,
    emit: suspend (T) -> Unit,
) : ItemConsumer<T>("application/json", emit, type) {
    override suspend fun readItems(body: StreamedBody, items: ItemSink<T>) {
        val call = body.call
        val response = body.response
        val contentType = response.headers().get("Content-Type")
        val array = ArraySplitter(path, contentType)
        var index = 0L
        try {
            body.split(TextLines.ofJson(contentType, array)) { item ->
                call.requireNoError(response, item, type, false) {
                    ServerEvent.of("message", "", item.decodeToString())
                }
                call.readItem(response, item, type, { path.placeOfItem(index) }) { items.deliver(it) }
                index++
                true
            }
        } catch (malformed: JsonScanner.Malformed) {
            val what = "cannot read an array of $type: ${malformed.message}"
            throw DecodeException(what, response.withBody(array.takeStart()), call, null)
        }
    }
}
