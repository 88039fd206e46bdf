package dev.kyjvm.internal.read.events

import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.format.text.HeaderText

internal const val LAST_EVENT_ID = "Last-Event-ID"

/** Asks each attempt of an event stream for what follows the last event, and keeps caches from answering it. */
internal class LastEventIdStage(private val reader: EventReader<*>) : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val hasCacheControl = "Cache-Control" in request.headers()
        val uncached = if (hasCacheControl) request else request.withHeader("Cache-Control", "no-cache")
        return chain.proceed(withLastId(uncached, chain.call))
    }

    private fun withLastId(request: Request, call: CallContext): Request {
        val id = reader.lastId ?: return request
        if (id.isEmpty()) return request.withoutHeader(LAST_EVENT_ID)
        try {
            return request.withHeader(LAST_EVENT_ID, HeaderText.rawUtf8(id))
        } catch (refusal: IllegalArgumentException) {
            throw KyException("cannot reconnect, since the last event's id has a control character", call, refusal)
        }
    }
}
