package dev.kyjvm.internal.engine.cio

import io.ktor.client.plugins.HttpTimeoutConfig
import io.ktor.client.request.HttpRequestData
import io.ktor.client.utils.unwrapCancellationException
import io.ktor.http.Headers
import io.ktor.http.HttpMethod
import io.ktor.http.Url
import io.ktor.http.content.OutgoingContent
import io.ktor.utils.io.InternalAPI
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.async
import java.time.Duration
import kotlin.coroutines.CoroutineContext

private const val NEVER = HttpTimeoutConfig.INFINITE_TIMEOUT_MS

/**
 * What CIO needs of a call: a job whose end closes the socket, and timeouts. Ktor's HttpClient would supply both, but
 * is slow to start, and has plugins that must touch neither the request nor the response.
 */
internal class KtorCall(threads: CoroutineDispatcher) {
    private val job = Job()
    private val timeouts = HttpTimeoutConfig(NEVER, NEVER, NEVER)
    val context: CoroutineContext = threads + job

    /** The exchange ends by throwing. It is no child of the caller, who so hears of a failure without waiting for CIO. */
    suspend fun run(exchange: suspend (KtorCall) -> Nothing): Nothing = try {
        CoroutineScope(context).async { exchange(this@KtorCall) }.await()
    } catch (cancellation: CancellationException) {
        job.cancel(cancellation)
        throw cancellation.unwrapCancellationException()
    }

    /** Sets how long the next attempt to connect may take; null is for ever. */
    fun limitConnecting(limit: Duration?) {
        timeouts.connectTimeoutMillis = limit?.toMillis() ?: NEVER
    }

    @OptIn(InternalAPI::class)
    fun request(url: Url, method: String, headers: Headers, content: OutgoingContent) =
        HttpRequestData(url, HttpMethod(method), headers, content, job, KtorInternals.attributesWith(timeouts))
}
