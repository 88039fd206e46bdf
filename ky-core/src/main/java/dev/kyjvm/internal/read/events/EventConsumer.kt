package dev.kyjvm.internal.read.events

import dev.kyjvm.DecodeException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.ServerEvent
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.ResponseConsumer
import dev.kyjvm.internal.call.ResumingStage
import dev.kyjvm.internal.call.isOutage
import dev.kyjvm.internal.call.requireUnspentBody
import dev.kyjvm.internal.call.statusError
import dev.kyjvm.internal.call.within
import dev.kyjvm.internal.coroutines.sleep
import dev.kyjvm.internal.feature.retry.RetryRules
import dev.kyjvm.internal.feature.retry.readRetrying
import dev.kyjvm.internal.format.bytes.ByteCollector
import dev.kyjvm.internal.format.text.MediaType
import dev.kyjvm.internal.read.items.ItemSink
import dev.kyjvm.internal.read.items.streamBody
import dev.kyjvm.internal.transport.IncomingBody
import dev.kyjvm.internal.transport.takeExchangeOf
import dev.kyjvm.json.TypeRef
import java.time.Duration

private const val EVENT_STREAM = "text/event-stream"
private const val NO_CONTENT = 204
private const val EXPLANATION_SIZE = 64L * 1024
private val EXPLANATION_WAIT = Duration.ofSeconds(1)

/** Reads server-sent events, over as many connections as it takes. Without a [type] their data stays text. */
internal class EventConsumer<T>(private val type: TypeRef<T>?, private val emit: suspend (ServerEvent<T>) -> Unit) :
    ResponseConsumer<Unit>(EVENT_STREAM, streams = true, type) {
    override suspend fun consume(chain: Chain) {
        val items = ItemSink(chain.call, emit)
        EventConnections(chain, items, EventReader(chain.call, type, items, mayReconnect = true)).readAll()
    }

    /** Reads this response, and never reconnects. */
    suspend fun readOnce(call: CallContext, response: Response) {
        val reader = EventReader(call, type, ItemSink(call, emit), mayReconnect = false)
        if (response.status() == NO_CONTENT) reader.requireEndMarker() else call.readEvents(response, reader)
    }
}

/** Opens the stream, and opens it again after it ends or breaks, where the options and the server allow that. */
private class EventConnections(outer: Chain, private val items: ItemSink<*>, private val reader: EventReader<*>) {
    private val call = outer.call
    private val chain = outer.with(ResumingStage.OF_THE_READ, LastEventIdStage(reader))
    private val reconnection = Reconnection()

    /** The server has answered 204, which ends the stream for good. */
    private var isDismissed = false

    suspend fun readAll() {
        val firstRequest = call.request()
        while (true) {
            val connectionsBefore = reader.connections
            val eventsBefore = reader.events
            val failure = readOneConnection()
            if (isDismissed) return reader.requireEndMarker()
            if (reader.sawEndMarker || !reader.reconnects()) return

            call.openBodies.closeAll()
            if (reader.connections == connectionsBefore) {
                reconnection.failed()
            } else {
                reconnection.ended(reader.events > eventsBefore, reader.serversWait)
            }
            val wait = reconnection.nextWait(call.options, failure)
            if (wait == null) {
                if (failure != null) throw failure
                return
            }
            call.startOver(firstRequest)
            call.requireUnspentBody(failure ?: NetworkException("the event stream ended", call, null))
            call.scheduler().sleep(wait)
        }
    }

    /** Gives a failure that a new connection may mend, and throws any other. */
    private suspend fun readOneConnection(): KyException? {
        try {
            chain.readRetrying(mayRetry = { !items.hasDelivered && !reader.reconnects() }, ::read)
            return null
        } catch (error: KyException) {
            if (!mayReconnectAfter(error)) throw error
            return error
        }
    }

    private suspend fun read(response: Response) {
        if (response.status() == NO_CONTENT) isDismissed = true else call.readEvents(response, reader)
    }

    private fun mayReconnectAfter(error: KyException): Boolean {
        // A stream that never opened has had its retries.
        if (!call.owns(error) || reader.connections == 0L || call.attempt.isCalledOff) return false
        return reader.reconnects() && RetryRules.of(call.options.retry()).mayPass(error)
    }
}

private suspend fun CallContext.readEvents(response: Response, reader: EventReader<*>) {
    if (!response.ok()) throw statusError(response)
    if (MediaType.parse(response.headers().get("Content-Type"))?.essence() != EVENT_STREAM) {
        throw DecodeException("the reply is no $EVENT_STREAM", withStartOfBody(response), this, null)
    }
    streamBody(response, options.idleTimeout(), "idleTimeout", reader::read)
}

/** Such a reply often explains itself, but it may as well be an endless stream of another format. */
private suspend fun CallContext.withStartOfBody(response: Response): Response {
    val start = ByteCollector(EXPLANATION_SIZE)
    try {
        IncomingBody(this, response, takeExchangeOf(response), reported = false).use { body ->
            within(EXPLANATION_WAIT, { "the body is slow" }) { body.readInto(start) }
        }
    } catch (failure: KyException) {
        if (!isOutage(failure)) throw failure
    }
    return response.withBody(start.take())
}
