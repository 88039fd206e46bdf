package dev.kyjvm.internal.transport

import dev.kyjvm.KyException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Deadline
import dev.kyjvm.internal.call.isOutage
import dev.kyjvm.internal.call.tooLarge
import dev.kyjvm.internal.call.withMetadata
import dev.kyjvm.internal.call.within
import dev.kyjvm.internal.format.bytes.ByteCollector
import dev.kyjvm.internal.options.ResponseSettings

private const val ERROR_BODY_LIMIT = 10L * 1024 * 1024

/**
 * Reads the whole body into the response, within `timeout` and the size limit. The status of an error says more than
 * the fate of its body, so an error whose body stalls, breaks or is very long keeps what has arrived.
 */
internal suspend fun CallContext.buffered(response: Response, exchange: RunningExchange, deadline: Deadline): Response {
    val isError = options.throwsOn(response.status())
    val keepsOnlyStart = isError && (options.maxResponseSize() ?: Long.MAX_VALUE) > ERROR_BODY_LIMIT
    val limit = if (keepsOnlyStart) ERROR_BODY_LIMIT else ResponseSettings.bufferLimit(options)
    val timeout = options.timeout()
    val message = { "the body did not arrive within ${timeout?.toMillis()} ms; timeout sets this limit" }
    val checksum = options.checksum().takeIf { response.ok() }
    IncomingBody(this, response, exchange, checksum = checksum, reported = !isError && !streams()).use { body ->
        if (!keepsOnlyStart && body.declaredSize > limit) throw tooLarge(limit)
        val bytes = ByteCollector(limit, body.declaredSize)
        val isWhole = try {
            // Only an error outlives the timeout of its body, and so needs a deadline of its own.
            if (isError) {
                within(timeout, message) { body.readInto(bytes) }
            } else {
                deadline.during(timeout, message) { body.readInto(bytes) }
            }
        } catch (failure: KyException) {
            if (isError && isOutage(failure)) return ResponseMetadata.filled(response, bytes.take(), true)
            throw failure
        }
        if (!isWhole && !keepsOnlyStart) throw tooLarge(limit)
        if (isWhole) body.reportEnd()
        val filled = ResponseMetadata.filled(response, bytes.take(), !isWhole)
        return if (body.isProvenWhole) filled else filled.withMetadata { withUnprovenEnd() }
    }
}
