package dev.kyjvm.internal.pipeline

import dev.kyjvm.DecodeException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.ServerEvent
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.body.ByteCollector
import dev.kyjvm.internal.body.MediaType
import dev.kyjvm.internal.json.JsonScanner
import dev.kyjvm.internal.retry.RetryRules
import dev.kyjvm.internal.stream.EventParser
import dev.kyjvm.internal.stream.Reconnection
import dev.kyjvm.json.TypeRef
import java.nio.ByteBuffer
import java.time.Duration

private const val EVENT_STREAM = "text/event-stream"
private const val LAST_EVENT_ID = "Last-Event-ID"
private const val LONGEST_TYPE = 40
private const val EXPLANATION_SIZE = 64L * 1024
private val EXPLANATION_WAIT = Duration.ofSeconds(1)

/** Reads server-sent events, over as many connections as it takes. Without a [type] their data stays text. */
internal class EventReading<T>(private val type: TypeRef<T>?, emit: suspend (ServerEvent<T>) -> Unit) :
    ItemReading<ServerEvent<T>>(EVENT_STREAM, emit, type) {
    private val reconnection = Reconnection()

    /** That of the latest connection which the server accepted. */
    private var parser: EventParser? = null
    private var events = 0L
    private var sawMarker = false

    override suspend fun attempt(call: RunningCall, request: Request): Response {
        val fresh = if ("Cache-Control" in
            request.headers()
        ) {
            request
        } else {
            request.withHeader("Cache-Control", "no-cache")
        }
        val id = parser?.lastId() ?: return call.send(fresh)
        val resumed = try {
            if (id.isEmpty()) fresh.withoutHeader(LAST_EVENT_ID) else fresh.withHeader(LAST_EVENT_ID, id)
        } catch (refusal: IllegalArgumentException) {
            throw KyException("cannot reconnect, since the last event's id is not printable ASCII", call, refusal)
        }
        return call.send(resumed)
    }

    override suspend fun read(call: RunningCall): Unit = with(call) {
        val first = request()
        while (true) {
            val (parserBefore, eventsBefore) = parser to events
            var refused = false
            val failure = try {
                refused = readRetrying({ !delivered && !reconnects() }) { connected(it) }
                null
            } catch (error: KyException) {
                if (!mayReconnectAfter(error)) throw error
                error
            }
            if (refused) throw missingMarker() ?: return
            if (sawMarker || !reconnects()) return
            closeBodies()
            if (parser === parserBefore) {
                reconnection.failed()
            } else {
                reconnection.ended(events > eventsBefore, parser?.retry())
            }
            val wait = reconnection.nextWait(settings, failure) ?: throw failure ?: return
            startOver(first)
            requireUnspentBody(failure ?: NetworkException("the event stream ended", this, null))
            scheduler.sleep(wait)
        }
    }

    /** True where the server answered 204, which ends the stream for good. */
    private suspend fun RunningCall.connected(response: Response): Boolean {
        if (response.status() == 204) return true
        if (!response.ok()) throw statusError(response)
        if (MediaType.parse(response.headers().get("Content-Type"))?.essence() != EVENT_STREAM) {
            throw DecodeException("the reply is no $EVENT_STREAM", withStartOfBody(response), this, null)
        }
        stream(response, settings.idleTimeout, "idleTimeout")
        return false
    }

    override suspend fun RunningCall.readItems(response: Response, read: suspend () -> ByteBuffer?) {
        val current = EventParser(parser?.lastId() ?: request().headers().get(LAST_EVENT_ID).orEmpty())
        parser = current
        split(response, read, current) { event ->
            events++
            sawMarker = event.data() == settings.endMarker
            val isWanted = settings.eventTypes.isEmpty() || event.type() in settings.eventTypes
            if (!sawMarker && isWanted) deliverTyped(event, response)
            !sawMarker
        }
        // Thrown from here, so that the progress of a stream that lacks its end does not reach 1.
        if (!sawMarker) missingMarker()?.let { throw it }
    }

    /** Such a reply often explains itself, but it may as well be an endless stream of another format. */
    private suspend fun RunningCall.withStartOfBody(response: Response): Response {
        val start = ByteCollector(EXPLANATION_SIZE)
        try {
            IncomingBody(this, response, connectionOf(response), reported = false).use { body ->
                within(EXPLANATION_WAIT, { "" }) { body.readInto(start) }
            }
        } catch (failure: KyException) {
            if (!isBreak(failure)) throw failure
        }
        return response.withBody(start.take())
    }

    private suspend fun RunningCall.deliverTyped(event: ServerEvent<String>, response: Response) {
        @Suppress("UNCHECKED_CAST")
        if (type == null) return deliver(event as ServerEvent<T>)
        val json = event.data().toByteArray()
        if (JsonScanner.isBlank(json)) return
        val data = readItem(response, json, type) {
            // The type is the server's text, and so is kept to what cannot forge a line of a log.
            val name = event.type().take(LONGEST_TYPE).filter { it in ' '..'~' }
            "event $events, of type $name; eventTypes and endMarker leave events out"
        }
        deliver(event.withData(data))
    }

    private fun RunningCall.reconnects() = Reconnection.isWanted(settings, request(), parser?.lastId().orEmpty())

    // A stream that never opened has had its retries.
    private fun RunningCall.mayReconnectAfter(error: KyException): Boolean =
        owns(error) && parser != null && !stopped && reconnects() && RetryRules.of(settings.retry).mayPass(error)

    private fun RunningCall.missingMarker(): KyException? = settings.endMarker?.let {
        NetworkException("the event stream ended without its end marker $it", this, null)
    }
}
