package dev.kyjvm.internal.read.buffered

import dev.kyjvm.DecodeException
import dev.kyjvm.Options
import dev.kyjvm.http.BodyReader
import dev.kyjvm.http.FormData
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.ResponseConsumer
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.parse
import dev.kyjvm.internal.format.json.JsonReading
import dev.kyjvm.internal.format.media.Formats
import dev.kyjvm.json.TypeRef
import dev.kyjvm.json.UnsupportedTypeException
import java.io.IOException

/** Gets the whole response into memory, and then decodes it. */
internal class BufferedConsumer<T>(
    accept: String,
    jsonType: TypeRef<*>? = null,
    val decode: suspend CallContext.(Response) -> T,
) : ResponseConsumer<T>(accept, streams = false, jsonType) {
    override suspend fun consume(chain: Chain): T = chain.call.decode(chain.proceed(chain.call.request()))

    /** Asks for the same reply, and decodes it with a function that builds on [decode]. */
    fun <R> around(outer: suspend CallContext.(Response) -> R) = BufferedConsumer(accept, jsonType, outer)

    companion object {
        val TEXT = BufferedConsumer("text/*") { it.text() }
        val BYTES = BufferedConsumer("*/*") { if (isOnlyReader()) ResponseMetadata.bodyOf(it) else it.bytes() }
        val FORM = BufferedConsumer("multipart/form-data, application/x-www-form-urlencoded") { it.formData() }

        fun <T> json(type: TypeRef<T>) = BufferedConsumer("application/json", type) { parse(it, type) }

        fun <T> by(reader: BodyReader<T>) = BufferedConsumer(reader.accept()) { readBy(reader, it) }

        /** Text, bytes and forms are known by their type, and any other type is in one of the formats or JSON. */
        @Suppress("UNCHECKED_CAST")
        fun <T> of(type: TypeRef<T>, options: Options): BufferedConsumer<T> = when (type.type()) {
            String::class.java -> TEXT
            ByteArray::class.java -> BYTES
            FormData::class.java -> FORM
            Response::class.java -> BufferedConsumer("*/*") { it }
            else -> negotiated(type, options[Formats.KEY])
        } as BufferedConsumer<T>

        private fun negotiated(type: TypeRef<*>, all: Formats): BufferedConsumer<*> {
            val formats = all.supporting(type)
            if (formats.isEmpty || JsonReading.ignoresBody(type)) return json(type)
            return BufferedConsumer(formats.accept()) { response ->
                val format = formats.find(response.headers().get("Content-Type"))
                if (format == null) parseInstead(response, type) else Formats.read(format, response, type, this)
            }
        }
    }
}

/**
 * Whether the response ends with this read of its bytes, so that the caller can have its array and not a copy. A result
 * holds the response, and any code of the user's can keep the call's state, which leads to it.
 */
private fun CallContext.isOnlyReader(): Boolean = consumer === BufferedConsumer.BYTES &&
    events == null &&
    !hooks.hasAny() &&
    hooks.stages().all { (it.action as? Stage)?.sharesResponses == false }

/** The type was not checked before the call, since a format can read it. If the codec cannot, the reply is at fault. */
private suspend fun CallContext.parseInstead(response: Response, type: TypeRef<*>): Any? {
    fun undecodable(cause: Throwable) =
        DecodeException("cannot read $type: the client has no format for this reply", response, this, cause)
    try {
        if (ResponseMetadata.bodyOf(response).isNotEmpty()) codec.checkReadable(type)
    } catch (unreadable: IllegalArgumentException) {
        throw undecodable(unreadable)
    }
    return try {
        parse(response, type)
    } catch (unreadable: UnsupportedTypeException) {
        throw undecodable(unreadable)
    }
}

private fun <T> CallContext.readBy(reader: BodyReader<T>, response: Response): T = try {
    reader.read(response)
} catch (failure: IOException) {
    // Its message may quote the body.
    throw DecodeException("the reader failed with ${failure.javaClass.simpleName}", response, this, failure)
}
