package dev.kyjvm.internal.bridge

import dev.kyjvm.ServerEvent
import dev.kyjvm.http.BodyReader
import dev.kyjvm.http.FormData
import dev.kyjvm.internal.format.json.ArrayPath
import dev.kyjvm.internal.read.array.JsonArrayConsumer
import dev.kyjvm.internal.read.buffered.BufferedConsumer
import dev.kyjvm.internal.read.download.DownloadConsumer
import dev.kyjvm.internal.read.events.EventConsumer
import dev.kyjvm.internal.read.items.ChunkConsumer
import dev.kyjvm.internal.read.items.ItemConsumer
import dev.kyjvm.internal.read.lines.JsonLineConsumer
import dev.kyjvm.internal.read.lines.LineConsumer
import dev.kyjvm.internal.read.open.ChosenRead
import dev.kyjvm.internal.read.open.withWholeBody
import dev.kyjvm.json.TypeRef
import java.nio.file.Path

/** A read of an open response that gives one value. */
public class ValueRead<T> internal constructor(internal val chosen: ChosenRead<T>)

/** A read of an open response that gives items. */
public class ItemRead<T> internal constructor(internal val into: (emit: suspend (T) -> Unit) -> ChosenRead<Unit>)

/** The reads of an open response. Each gives what its namesake in [CallDraft] gives. */
public object BodyReads {
    @JvmStatic
    public fun text(): ValueRead<String> = whole(BufferedConsumer.TEXT)

    @JvmStatic
    public fun bytes(): ValueRead<ByteArray> = whole(BufferedConsumer.BYTES)

    @JvmStatic
    public fun formData(): ValueRead<FormData> = whole(BufferedConsumer.FORM)

    @JvmStatic
    public fun <T> json(type: TypeRef<T>): ValueRead<T> = whole(BufferedConsumer.json(type))

    @JvmStatic
    public fun <T> read(reader: BodyReader<T>): ValueRead<T> = whole(BufferedConsumer.by(reader))

    @JvmStatic
    public fun <T> value(type: TypeRef<T>): ValueRead<T> = ValueRead(
        ChosenRead(jsonType = null) { call, response ->
            BufferedConsumer.of(type, call.options).asChosen().readFrom(call, response)
        },
    )

    @JvmStatic
    public fun download(target: Path): ValueRead<Path> =
        ValueRead(ChosenRead(jsonType = null, DownloadConsumer(target)::readOnce))

    @JvmStatic
    public fun chunks(): ItemRead<ByteArray> = items(::ChunkConsumer)

    @JvmStatic
    public fun lines(): ItemRead<String> = items(::LineConsumer)

    @JvmStatic
    public fun <T> jsonLines(type: TypeRef<T>): ItemRead<T> = items { JsonLineConsumer(type, it) }

    @JvmStatic
    public fun <T> jsonArray(type: TypeRef<T>, path: List<String>): ItemRead<T> {
        val steps = ArrayPath(path)
        return items { JsonArrayConsumer(type, steps, it) }
    }

    @JvmStatic
    public fun <T> events(type: TypeRef<T>): ItemRead<ServerEvent<T>> = ItemRead { emit ->
        val consumer = EventConsumer(type.takeUnless { it.type() == String::class.java }, emit)
        ChosenRead(consumer.jsonType, consumer::readOnce)
    }

    private fun <T> whole(consumer: BufferedConsumer<T>) = ValueRead(consumer.asChosen())

    private fun <T> BufferedConsumer<T>.asChosen() =
        ChosenRead(jsonType) { call, response -> decode(call, call.withWholeBody(response)) }

    private fun <T> items(consumerFor: (suspend (T) -> Unit) -> ItemConsumer<T>) = ItemRead { emit ->
        val consumer = consumerFor(emit)
        ChosenRead(consumer.jsonType, consumer::readOnce)
    }
}
