package dev.kyjvm.internal.read.open

import dev.kyjvm.HookKind
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.tooLarge
import dev.kyjvm.internal.call.withMetadata
import dev.kyjvm.internal.call.within
import dev.kyjvm.internal.format.bytes.ByteCollector
import dev.kyjvm.internal.options.ResponseSettings
import dev.kyjvm.internal.read.items.streamBody

/**
 * Reads a streamed response into memory, within the time and size limits of a buffered body. The afterResponse hooks
 * could not see this body, so it passes the beforeStream hooks.
 */
internal suspend fun CallContext.withWholeBody(response: Response): Response {
    val limit = ResponseSettings.bufferLimit(options)
    val timeout = options.timeout()
    val bytes = ByteCollector(limit)
    within(timeout, { "the body did not arrive within ${timeout?.toMillis()} ms; timeout sets this limit" }) {
        streamBody(response, silence = null, "timeout", limit) { body ->
            while (true) {
                val chunk = body.read() ?: break
                if (!bytes.add(chunk)) throw tooLarge(limit)
            }
        }
    }
    val filled = ResponseMetadata.filled(response, bytes.take(), response.truncated())
    // A beforeStream hook may be there to decode what we cannot.
    val whole = if (hooks.has(HookKind.BEFORE_STREAM)) filled.withMetadata { withCodings(null) } else filled
    attempt.response = whole
    return whole
}
