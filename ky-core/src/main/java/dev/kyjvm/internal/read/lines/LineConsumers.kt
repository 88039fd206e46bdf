package dev.kyjvm.internal.read.lines

import dev.kyjvm.ServerEvent
import dev.kyjvm.internal.format.json.JsonScanner
import dev.kyjvm.internal.format.text.TextLines
import dev.kyjvm.internal.read.items.ItemConsumer
import dev.kyjvm.internal.read.items.ItemSink
import dev.kyjvm.internal.read.items.StreamedBody
import dev.kyjvm.internal.read.items.readItem
import dev.kyjvm.internal.read.items.requireNoError
import dev.kyjvm.json.TypeRef

internal class LineConsumer(emit: suspend (String) -> Unit) : ItemConsumer<String>("text/*", emit) {
    override suspend fun readItems(body: StreamedBody, items: ItemSink<String>) {
        body.split(TextLines.ofText(body.response.headers().get("Content-Type"))) { line ->
            items.deliver(String(line, Charsets.UTF_8))
            true
        }
    }
}

/** Binds each line that is not blank. */
internal class JsonLineConsumer<T>(private val type: TypeRef<T>, emit: suspend (T) -> Unit) :
    ItemConsumer<T>("application/x-ndjson, application/jsonl, application/json", emit, type) {
    override suspend fun readItems(body: StreamedBody, items: ItemSink<T>) {
        val call = body.call
        val response = body.response
        var number = 0L
        body.split(TextLines.ofJson(response.headers().get("Content-Type"))) { line ->
            number++
            if (!JsonScanner.isBlank(line)) {
                call.requireNoError(response, line, type, false) {
                    ServerEvent.of("message", "", line.decodeToString())
                }
                call.readItem(response, line, type, { "line $number" }) { items.deliver(it) }
            }
            true
        }
    }
}
