package dev.kyjvm.internal.read.items

import dev.kyjvm.DecodeException
import dev.kyjvm.ErrorEventException
import dev.kyjvm.KyException
import dev.kyjvm.ServerEvent
import dev.kyjvm.ValidationException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ErrorInternals
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.bind
import dev.kyjvm.internal.coroutines.runJavaHook
import dev.kyjvm.json.TypeRef

/** Fails the stream where this item is an error that the type has no place for. */
internal inline fun CallContext.requireNoError(
    response: Response,
    json: ByteArray,
    type: TypeRef<*>,
    isErrorEvent: Boolean,
    event: () -> ServerEvent<String>,
) {
    if (ErrorItems.wouldBeLost(json, isErrorEvent, type, codec, response)) {
        throw ErrorEventException(event(), response, this)
    }
}

/** The codec and a failure see the response with this one item as its body. */
internal suspend inline fun <T> CallContext.readItem(
    response: Response,
    json: ByteArray,
    type: TypeRef<T>,
    place: () -> String,
    take: (T) -> Unit,
) {
    val item = try {
        bind(response.withBody(json), type, codec)
    } catch (error: KyException) {
        return skipOrThrow(json, ErrorInternals.appendToMessage(error, "; in ${place()}"))
    }
    take(item)
}

internal suspend fun CallContext.skipOrThrow(json: ByteArray, error: KyException) {
    val isUndecodable = owns(error) && (error is DecodeException || error is ValidationException)
    val callback = options[ItemSettings.SKIP_UNDECODABLE]?.takeIf { isUndecodable } ?: throw error
    runJavaHook { callback.accept(json.decodeToString(), error) }
}
