package dev.kyjvm.internal.transport

import dev.kyjvm.KyException
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.coroutines.onWorker
import java.io.IOException

/** A body of this size is compressed in about a millisecond, which is not worth a change of threads. */
private const val SMALL_BODY = 16 * 1024L

/**
 * Compresses the body of one hop. The stages before it keep the plain request, so a retry or a redirect starts from
 * that. Hop interceptors come after it, so they sign what is sent.
 */
internal object CompressionStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val body = request.body() ?: return chain.proceed(request)
        val coding = checkNotNull(chain.call.options.compressRequest())
        val compressed = try {
            if (body.isSmall()) {
                RequestCompression.applied(request, body, coding)
            } else {
                onWorker { RequestCompression.applied(request, body, coding) }
            }
        } catch (failure: IOException) {
            throw KyException("the request's body could not be compressed with $coding: $failure", chain.call, failure)
        }
        return chain.proceed(compressed)
    }

    private fun Body.isSmall() = inMemory() && length().orElse(Long.MAX_VALUE) <= SMALL_BODY
}
