package dev.kyjvm.internal.pipeline

import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.http.ByteSource
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.request.JsonBodies
import dev.kyjvm.internal.request.WireRequests
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.io.IOException

private const val ERROR_BODY_LIMIT = 10L * 1024 * 1024

/** Sends one request through the engine, and buffers its response. The exchange is closed on every path. */
internal suspend fun RunningCall.exchange(request: Request, timer: Deadline): Response {
    currentCoroutineContext().ensureActive()
    val engine = engine()
    val wire = WireRequests.open(JsonBodies.written(request, codec()), scheduler)
    wire.body().use {
        engine.open(wire).use { exchange ->
            val head = overNetwork(request) { exchange.head().awaitShared() }
            val bodiless = Response.of(request, head.status())
                .withStatus(head.status(), head.statusText())
                .withHeaders(head.headers())
            if (Redirects.takes(head.status(), head.headers(), settings.redirect)) return adopt(bodiless)
            timer.set(null)
            try {
                return withBufferedBody(bodiless, exchange)
            } finally {
                timer.set(settings.timeout)
            }
        }
    }
}

private suspend fun RunningCall.withBufferedBody(response: Response, source: ByteSource): Response {
    val isError = settings.throwsOn(response.status())
    val keepsOnlyStart = isError && (settings.maxResponseSize ?: Long.MAX_VALUE) > ERROR_BODY_LIMIT
    val limit = if (keepsOnlyStart) ERROR_BODY_LIMIT else settings.bodyLimit()
    val expiry = { "the body did not arrive within ${settings.timeout?.toMillis()} ms; timeout sets this limit" }
    BodyBuffer(response.headers(), limit).use { buffer ->
        val whole = try {
            within(settings.timeout, expiry) {
                overNetwork(response.request()) { buffer.fillFrom(source) }
            }.also { fits ->
                if (!fits && !keepsOnlyStart) throw ResponseSizeException(limit, this)
            }
        } catch (failure: KyException) {
            // The status of an error says more than the fate of its body.
            if (!isError || failure is ResponseSizeException) throw failure
            false
        }
        return Origin(response.request(), false, !whole, this).applyTo(response.withBody(buffer.bytes()))
    }
}

private suspend fun BodyBuffer.fillFrom(source: ByteSource): Boolean {
    while (true) {
        currentCoroutineContext().ensureActive()
        val chunk = source.read().awaitShared() ?: break
        if (!add(chunk)) return false
    }
    finish()
    return true
}

private inline fun <T> RunningCall.overNetwork(hop: Request, block: () -> T): T = try {
    block()
} catch (failure: IOException) {
    val elsewhere = if (hop.url() == request().url().withoutUserInfo()) "" else " at ${hop.url().redacted()}"
    throw NetworkException((failure.message ?: failure.javaClass.simpleName) + elsewhere, this, failure)
}
