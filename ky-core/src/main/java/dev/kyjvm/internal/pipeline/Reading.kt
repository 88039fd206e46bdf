package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.http.BodyReader
import dev.kyjvm.http.FormData
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.feature.cache.CacheRules
import dev.kyjvm.internal.feature.dedupe.DedupeRules
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.Hooks
import dev.kyjvm.json.TypeRef

/** What a call wants of its response. */
internal abstract class Reading<out T>(val accept: String, val streams: Boolean, val jsonType: TypeRef<*>? = null) {
    /** Starts the call, and takes the body. */
    abstract suspend fun read(call: RunningCall): T

    /** Wraps each attempt, to ask for what is still missing. */
    open suspend fun attempt(call: RunningCall, request: Request): Response = call.send(request)
}

internal class Buffered<T>(
    accept: String,
    jsonType: TypeRef<*>? = null,
    val decode: suspend RunningCall.(Response) -> T,
) : Reading<T>(accept, false, jsonType) {
    override suspend fun read(call: RunningCall): T = call.decode(call.onceACall())

    companion object {
        val RESPONSE = Buffered("*/*") { it }
        val TEXT = Buffered("text/*") { it.text() }
        val BYTES = Buffered("*/*") { if (isOnlyReader()) ResponseMetadata.bodyOf(it) else it.bytes() }
        val FORM = Buffered("multipart/form-data, application/x-www-form-urlencoded") { it.formData() }

        fun <T> json(type: TypeRef<T>) = Buffered("application/json", type) { parse(it, type) }

        @Suppress("UNCHECKED_CAST")
        fun <T> of(type: TypeRef<T>): Buffered<T> = when (type.type()) {
            String::class.java -> TEXT
            ByteArray::class.java -> BYTES
            FormData::class.java -> FORM
            Response::class.java -> RESPONSE
            else -> json(type)
        } as Buffered<T>

        fun <T> by(reader: BodyReader<T>) = Buffered(reader.accept()) { readBy(reader, it) }
    }
}

/**
 * Whether the response ends with this read of its bytes, so that the caller can have its array and not a copy. A result
 * holds the response, and any hook or listener can keep the call's state, which leads to it.
 */
private fun RunningCall.isOnlyReader(): Boolean = reading === Buffered.BYTES &&
    HookKind.values().all { settings[Hooks.KEY].of(it).isEmpty() } &&
    settings[CallSettings.LISTENERS].isEmpty() &&
    settings[CacheRules.KEY] == null &&
    settings[DedupeRules.KEY] == null
