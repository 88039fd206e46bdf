package dev.kyjvm.internal.call

import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseInternals
import dev.kyjvm.internal.access.ResponseMetadata

internal val Response.metadata: ResponseMetadata get() = ResponseMetadata.of(this)

internal inline fun Response.withMetadata(change: ResponseMetadata.() -> ResponseMetadata): Response {
    val internals = ResponseInternals.of(this)
    return internals.with(internals.metadata().change())
}

/** Lets a response that a hook, a stage or another call has made be read with this call's codec and hooks. */
internal fun CallContext.adopt(response: Response): Response = response.withMetadata {
    // The body can echo the secrets of the call that has fetched it.
    val fetcher = if (hasReader()) (reader() as? LateReader)?.call else null
    if (fetcher !== this@adopt) fetcher?.sentRequests()?.forEach(sent::add)
    withReader(lateReader)
}

/** An answer that the retry loop does not retry, whatever its status. */
internal fun CallContext.finalAnswer(response: Response): Response = adopt(response).withMetadata { asFinal() }
