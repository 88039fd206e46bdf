package dev.kyjvm.internal.read.events

import dev.kyjvm.ErrorEventException
import dev.kyjvm.NetworkException
import dev.kyjvm.ServerEvent
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.format.json.JsonScanner
import dev.kyjvm.internal.format.text.HeaderText
import dev.kyjvm.internal.read.items.ErrorItems
import dev.kyjvm.internal.read.items.ItemSink
import dev.kyjvm.internal.read.items.StreamedBody
import dev.kyjvm.internal.read.items.readItem
import dev.kyjvm.internal.read.items.requireNoError
import dev.kyjvm.internal.transport.exchange
import dev.kyjvm.json.TypeRef
import org.slf4j.LoggerFactory
import java.time.Duration

private const val LONGEST_TYPE = 40

/** Turns the bodies of an event stream's connections into items, and keeps what the next connection needs to know. */
internal class EventReader<T>(
    private val call: CallContext,
    private val type: TypeRef<T>?,
    private val items: ItemSink<ServerEvent<T>>,
    private val mayReconnect: Boolean,
) {
    private val endMarker = call.options.endMarker()
    private val wantedTypes = call.options.eventTypes()

    /** That of the latest connection. */
    private var parser: EventParser? = null

    /** How many connections the server has accepted. */
    var connections = 0L
        private set

    /** How many events have come, counting those that were left out. */
    var events = 0L
        private set

    var sawEndMarker = false
        private set

    /** Null before the first connection. */
    val lastId: String? get() = parser?.lastId()

    /** The wait before a reconnection, where the latest connection has named one. */
    val serversWait: Duration? get() = parser?.retry()

    fun reconnects(): Boolean = mayReconnect && Reconnection.isWanted(call.options, call.request(), lastId.orEmpty())

    suspend fun read(body: StreamedBody) {
        val current = EventParser(lastId ?: HeaderText.text(call.request().headers().get(LAST_EVENT_ID).orEmpty()))
        parser = current
        connections++
        body.split(current) { event ->
            take(event, body.response)
            !sawEndMarker
        }
        if (!sawEndMarker) takeUnfinished(current, body.response)
        // This fails before the body is reported as whole, so that progress does not reach 1.
        requireEndMarker()
    }

    fun requireEndMarker() {
        if (endMarker != null && !sawEndMarker) {
            throw NetworkException("the event stream ended without its end marker $endMarker", call, null)
        }
    }

    private suspend fun take(event: ServerEvent<String>, response: Response) {
        events++
        sawEndMarker = event.data() == endMarker
        if (sawEndMarker) return
        val isWanted = wantedTypes.isEmpty() || event.type() in wantedTypes
        val isError = event.type() == ErrorItems.ERROR
        @Suppress("UNCHECKED_CAST")
        when {
            type == null -> if (isWanted) items.deliver(event as ServerEvent<T>)
            isWanted -> takeTyped(event, type, response, isError)
            isError -> throw ErrorEventException(event, response, call)
        }
    }

    private suspend fun takeTyped(event: ServerEvent<String>, type: TypeRef<T>, response: Response, isError: Boolean) {
        val json = event.data().toByteArray()
        call.requireNoError(response, json, type, isError) { event }
        if (JsonScanner.isBlank(json)) return
        call.readItem(response, json, type, { placeOf(event) }) { items.deliver(event.withData(it)) }
    }

    private fun placeOf(event: ServerEvent<String>): String {
        val eventType = event.type().take(LONGEST_TYPE)
        return "event $events, of type $eventType; eventTypes, endMarker and skipUndecodable leave events out"
    }

    /**
     * The standard drops a last event that lacks its blank line, since a browser gets it again when it reconnects. A
     * stream that does not reconnect would lose it, so there it counts if the body is known to be whole.
     */
    private suspend fun takeUnfinished(parser: EventParser, response: Response) {
        val last = parser.unfinished()
        val isWhole = response.exchange?.endsProvably ?: true
        when {
            last != null && last.data() == endMarker -> take(last, response)

            reconnects() -> Unit

            last != null && isWhole -> take(last, response)

            parser.isInsideEvent && endMarker == null -> {
                val log = LoggerFactory.getLogger("dev.kyjvm")
                log.warn("${call.request()}: the stream ended inside an event, which is dropped")
            }
        }
    }
}
