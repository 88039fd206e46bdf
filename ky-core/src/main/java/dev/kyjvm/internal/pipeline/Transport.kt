package dev.kyjvm.internal.pipeline

import dev.kyjvm.HookKind
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.Progress
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.engine.common.OwnBlockingEngine
import dev.kyjvm.internal.engine.common.Unprocessed
import dev.kyjvm.internal.engine.common.WholeBody
import dev.kyjvm.internal.feature.observe.CallTrace.RequestSpan
import dev.kyjvm.internal.feature.redirect.RedirectSettings
import dev.kyjvm.internal.feature.redirect.Redirects
import dev.kyjvm.internal.feature.timeout.TimeoutSettings
import dev.kyjvm.internal.format.bytes.ByteCollector
import dev.kyjvm.internal.format.coding.Codings
import dev.kyjvm.internal.format.json.JsonBodies
import dev.kyjvm.internal.options.Hooks
import dev.kyjvm.internal.options.ResponseSettings
import dev.kyjvm.internal.request.WireRequests
import dev.kyjvm.internal.transport.Upload
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive

private const val ERROR_BODY_LIMIT = 10L * 1024 * 1024
private const val ONE_CHUNK = 64 * 1024

/** Sends one request through the engine. The response is buffered, or else the call keeps its exchange open. */
internal suspend fun RunningCall.exchange(hop: Request, timer: Deadline, span: RequestSpan?): Response {
    val engine = engine()
    // OkHttp blocks a thread anyway, so one hop there serves the head and the whole body.
    val hopsOnce = engine is OwnBlockingEngine && !reading.streams && !mayBlock()
    var resends = 0
    while (true) {
        try {
            return if (hopsOnce) onWorker { exchange(engine, hop, timer, span) } else exchange(engine, hop, timer, span)
        } catch (failure: NetworkException) {
            val canBeResent = failure.cause is Unprocessed && hop.body()?.spent() != true
            if (!canBeResent || ++resends > Unprocessed.MOST_RESENDS) throw failure
        }
    }
}

private suspend fun RunningCall.exchange(engine: Engine, hop: Request, timer: Deadline, span: RequestSpan?): Response {
    currentCoroutineContext().callingThread?.takeIf { it.isCurrent }?.takeInterrupt()
    currentCoroutineContext().ensureActive()
    caller.context.requireWhole()
    val written = JsonBodies.written(hop, codec())
    val wire = WireRequests.content(written)?.let { withBody(written, it, timer) }
        ?: EngineRequest.of(WireRequests.framed(written, null, -1), null, -1, options())
    val connection = RunningExchange(this, hop, wire.body())
    var kept = false
    try {
        val head = connection.open(engine, if (reading.streams) wire.withProofOfEnd() else wire)
        span?.received(head)
        val response = adopt(Response.of(hop, head.status()))
            .withStatus(head.status(), head.statusText())
            .withHeaders(head.headers())
            .let { ResponseMetadata.coded(it, Codings.leftOn(head.headers(), settings[ResponseSettings.DECOMPRESS])) }
        if (Redirects.takes(head.status(), head.headers(), settings[RedirectSettings.MODE])) return response
        timer.set(null)
        onPhase?.invoke()
        try {
            if (!reading.streams || !response.ok()) return buffered(response, connection, timer)
            keepOpen(connection)
            kept = true
            return ResponseMetadata.of(response).withBody(false, connection).applyTo(response)
        } catch (failure: KyException) {
            // The server has set its cookies, whatever became of the body.
            storeCookies(hop, response)
            throw failure
        } finally {
            // What hop interceptors do next is part of the attempt.
            if (settings[Hooks.KEY].of(
                    HookKind.INTERCEPT_HOP,
                ).isNotEmpty()
            ) {
                timer.set(settings[TimeoutSettings.TIMEOUT])
            }
        }
    } finally {
        if (!kept) connection.close()
    }
}

private suspend fun RunningCall.withBody(request: Request, body: Body, timer: Deadline): EngineRequest {
    val total = if (body.inMemory()) body.length() else onWorker { body.length() }
    val length = total.orElse(-1)
    val framed = WireRequests.framed(request, body, length)
    val meter = request.body()?.let { startTransmission(Progress.Direction.UPLOAD, total, false) }
    val source = if (meter == null && body.inMemory() && length <= ONE_CHUNK) {
        WholeBody(body.bytes())
    } else {
        callingThreadAsExecutor()?.let(caller.context::setCallingThread)
        Upload(body.open(), length, meter, caller.context) { running ->
            timer.set(settings[TimeoutSettings.TIMEOUT].takeIf { running })
        }
    }
    return EngineRequest.of(framed, source, length, options())
}

private suspend fun RunningCall.buffered(response: Response, connection: RunningExchange, timer: Deadline): Response {
    val isError = options().throwsOn(response.status())
    val keepsOnlyStart = isError && (settings[ResponseSettings.MAX_RESPONSE_SIZE] ?: Long.MAX_VALUE) > ERROR_BODY_LIMIT
    val limit = if (keepsOnlyStart) ERROR_BODY_LIMIT else ResponseSettings.bufferLimit(options())
    val expiry = {
        "the body did not arrive within ${settings[TimeoutSettings.TIMEOUT]?.toMillis()} ms; timeout sets this limit"
    }
    val checksum = settings[ResponseSettings.CHECKSUM].takeIf { response.ok() }
    val reported = !isError && !reading.streams
    return IncomingBody(this, response, connection, checksum = checksum, reported = reported).use { body ->
        if (!keepsOnlyStart && body.declaredSize > limit) throw tooLarge(limit)
        val bytes = ByteCollector(limit, body.declaredSize)
        val whole = try {
            // Only an error outlives the timeout of its body, and so needs a scope of its own.
            val fits = if (isError) {
                within(settings[TimeoutSettings.TIMEOUT], expiry) { body.readInto(bytes) }
            } else {
                timer.during(settings[TimeoutSettings.TIMEOUT], expiry) { body.readInto(bytes) }
            }
            if (fits) {
                body.reportEnd()
            } else if (!keepsOnlyStart) {
                throw tooLarge(limit)
            }
            fits
        } catch (failure: KyException) {
            // The status of an error says more than the fate of its body.
            if (!isError || !isBreak(failure)) throw failure
            false
        }
        ResponseMetadata.filled(response, bytes.take(), !whole)
    }
}
