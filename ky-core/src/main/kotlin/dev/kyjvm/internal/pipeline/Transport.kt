package dev.kyjvm.internal.pipeline

import dev.kyjvm.KyException
import dev.kyjvm.Progress
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.body.ByteCollector
import dev.kyjvm.internal.net.WholeBody
import dev.kyjvm.internal.request.JsonBodies
import dev.kyjvm.internal.request.WireRequests
import dev.kyjvm.internal.stream.Upload
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive

private const val ERROR_BODY_LIMIT = 10L * 1024 * 1024
private const val ONE_CHUNK = 64 * 1024

/** Sends one request through the engine. The response is buffered, or else the call keeps its exchange open. */
internal suspend fun RunningCall.exchange(hop: Request, timer: Deadline): Response {
    currentCoroutineContext().ensureActive()
    val engine = engine()
    val wire = wireRequest(JsonBodies.written(hop, codec()), timer)
    val connection = Connection(this, hop, wire.body())
    var kept = false
    try {
        val head = connection.open(engine, if (reading is DownloadReading) wire.withProofOfEnd() else wire)
        val response = adopt(Response.of(hop, head.status()))
            .withStatus(head.status(), head.statusText())
            .withHeaders(head.headers())
        if (Redirects.takes(head.status(), head.headers(), settings.redirect)) return response
        timer.set(null)
        onPhase?.invoke()
        try {
            if (!reading.streams || !response.ok()) return buffered(response, connection)
            keepOpen(connection)
            kept = true
            return Origin.of(response).withBody(false, connection).applyTo(response)
        } catch (failure: KyException) {
            // The server has set its cookies, whatever became of the body.
            storeCookies(hop, response)
            throw failure
        } finally {
            timer.set(settings.timeout)
        }
    } finally {
        if (!kept) connection.close()
    }
}

private suspend fun RunningCall.wireRequest(request: Request, timer: Deadline): EngineRequest {
    val body = WireRequests.content(request)
        ?: return EngineRequest.of(WireRequests.framed(request, null, -1), null, -1, options())
    val total = if (body.inMemory()) body.length() else onWorker { body.length() }
    val length = total.orElse(-1)
    val framed = WireRequests.framed(request, body, length)
    val meter = request.body()?.let { startTransmission(Progress.Direction.UPLOAD, total, false) }
    val source = if (meter == null && body.inMemory() && length <= ONE_CHUNK) {
        WholeBody(body.bytes())
    } else {
        Upload(body.open(), length, meter) { running -> timer.set(settings.timeout.takeIf { running }) }
    }
    return EngineRequest.of(framed, source, length, options())
}

private suspend fun RunningCall.buffered(response: Response, connection: Connection): Response {
    val isError = settings.throwsOn(response.status())
    val keepsOnlyStart = isError && (settings.maxResponseSize ?: Long.MAX_VALUE) > ERROR_BODY_LIMIT
    val limit = if (keepsOnlyStart) ERROR_BODY_LIMIT else settings.bodyLimit()
    val expiry = { "the body did not arrive within ${settings.timeout?.toMillis()} ms; timeout sets this limit" }
    val bytes = ByteCollector(limit)
    val checksum = settings.checksum.takeIf { response.ok() }
    val reported = !isError && !reading.streams
    val whole = IncomingBody(this, response, connection, checksum = checksum, reported = reported).use { body ->
        try {
            val fits = within(settings.timeout, expiry) { body.readInto(bytes) }
            if (fits) {
                body.reportEnd()
            } else if (!keepsOnlyStart) {
                throw ResponseSizeException(limit, this)
            }
            fits
        } catch (failure: KyException) {
            // The status of an error says more than the fate of its body.
            if (!isError || !isBreak(failure)) throw failure
            false
        }
    }
    val filled = response.withBody(bytes.take())
    return if (whole) filled else Origin.of(filled).withBody(true, null).applyTo(filled)
}
