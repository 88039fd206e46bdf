package dev.kyjvm.internal.call

import dev.kyjvm.http.Response
import dev.kyjvm.json.TypeRef

/** What a call does with its response: binds it, streams it, or writes it to a file. */
internal abstract class ResponseConsumer<out T>(
    /** The Accept header, unless the request has one. */
    val accept: String,
    /** Whether a successful response comes back before its body. */
    val streams: Boolean,
    /** The type that JSON is bound to, which is checked before anything is sent. */
    val jsonType: TypeRef<*>? = null,
) {
    /** False where the caller gets the response itself. */
    open val readsBody: Boolean get() = true

    open val opensWebSocket: Boolean get() = false

    /** Sends the call's request through the chain, and takes the body. */
    abstract suspend fun consume(chain: Chain): T
}

/** Hands the buffered response over as it is. */
internal object WholeResponse : ResponseConsumer<Response>("*/*", streams = false) {
    override val readsBody: Boolean get() = false

    override suspend fun consume(chain: Chain): Response = chain.proceed(chain.call.request())
}
