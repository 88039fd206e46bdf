package dev.kyjvm.internal.pipeline

import dev.kyjvm.DecodeException
import dev.kyjvm.ErrorEventException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.ServerEvent
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.feature.retry.RetryRules
import dev.kyjvm.internal.feature.retry.RetrySettings
import dev.kyjvm.internal.format.bytes.ByteCollector
import dev.kyjvm.internal.format.json.JsonScanner
import dev.kyjvm.internal.format.text.HeaderText
import dev.kyjvm.internal.format.text.MediaType
import dev.kyjvm.internal.read.events.EventParser
import dev.kyjvm.internal.read.events.EventSettings
import dev.kyjvm.internal.read.events.Reconnection
import dev.kyjvm.internal.read.items.ErrorItems
import dev.kyjvm.json.TypeRef
import org.slf4j.LoggerFactory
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
            val raw = HeaderText.rawUtf8(id)
            if (id.isEmpty()) fresh.withoutHeader(LAST_EVENT_ID) else fresh.withHeader(LAST_EVENT_ID, raw)
        } catch (refusal: IllegalArgumentException) {
            throw KyException("cannot reconnect, since the last event's id has a control character", call, refusal)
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
            val wait = reconnection.nextWait(options(), failure) ?: throw failure ?: return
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
        stream(response, settings[EventSettings.IDLE_TIMEOUT], "idleTimeout")
        return false
    }

    override suspend fun RunningCall.readItems(response: Response, read: suspend () -> ByteBuffer?) {
        val firstId = HeaderText.text(request().headers().get(LAST_EVENT_ID).orEmpty())
        val current = EventParser(parser?.lastId() ?: firstId)
        parser = current
        split(response, read, current) { event -> take(event, response) }
        if (!sawMarker) takeLast(current, response)
        // Thrown from here, so that the progress of a stream that lacks its end does not reach 1.
        if (!sawMarker) missingMarker()?.let { throw it }
    }

    /** False once the end marker has come. */
    private suspend fun RunningCall.take(event: ServerEvent<String>, response: Response): Boolean {
        events++
        sawMarker = event.data() == settings[EventSettings.END_MARKER]
        if (sawMarker) return false
        val isWanted =
            settings[EventSettings.EVENT_TYPES].isEmpty() || event.type() in settings[EventSettings.EVENT_TYPES]
        val isError = event.type() == ErrorItems.ERROR
        if (type == null) {
            @Suppress("UNCHECKED_CAST")
            if (isWanted) deliver(event as ServerEvent<T>)
        } else if (isWanted) {
            val json = event.data().toByteArray()
            requireNoError(response, json, type, isError) { event }
            if (!JsonScanner.isBlank(json)) {
                readItem(response, json, type, { placeOf(event) }) { deliver(event.withData(it)) }
            }
        } else if (isError) {
            throw ErrorEventException(event, response, this)
        }
        return true
    }

    private fun placeOf(event: ServerEvent<String>) = "event $events, of type ${event.type().take(
        LONGEST_TYPE,
    )}; eventTypes, endMarker and skipUndecodable leave events out"

    /** The standard drops an event that lacks its blank line, since a browser gets it again when it reconnects. */
    private suspend fun RunningCall.takeLast(parser: EventParser, response: Response) {
        val last = parser.unfinished()
        val isWhole = (ResponseMetadata.of(response).stream as RunningExchange?)?.endsProvably ?: true
        when {
            last != null && last.data() == settings[EventSettings.END_MARKER] -> take(last, response)

            reconnects() -> Unit

            last != null && isWhole -> take(last, response)

            parser.isInsideEvent && settings[EventSettings.END_MARKER] == null ->
                LoggerFactory.getLogger(
                    "dev.kyjvm",
                ).warn("${request()}: the stream ended inside an event, which is dropped")
        }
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

    private fun RunningCall.reconnects() = Reconnection.isWanted(options(), request(), parser?.lastId().orEmpty())

    // A stream that never opened has had its retries.
    private fun RunningCall.mayReconnectAfter(error: KyException): Boolean =
        owns(error) && parser != null && !stopped && reconnects() &&
            RetryRules.of(settings[RetrySettings.POLICY]).mayPass(error)

    private fun RunningCall.missingMarker(): KyException? = settings[EventSettings.END_MARKER]?.let {
        NetworkException("the event stream ended without its end marker $it", this, null)
    }
}
