package dev.kyjvm.internal.engine.cio

import io.ktor.client.HttpClient
import io.ktor.client.engine.HttpClientEngineBase
import io.ktor.client.engine.HttpClientEngineConfig
import io.ktor.client.plugins.HttpTimeoutCapability
import io.ktor.client.plugins.HttpTimeoutConfig
import io.ktor.client.request.HttpRequestData
import io.ktor.client.request.HttpResponseData
import io.ktor.client.request.request
import io.ktor.util.AttributeKey
import io.ktor.utils.io.InternalAPI
import kotlinx.coroutines.CoroutineDispatcher
import java.io.Closeable
import java.time.Duration

private const val NEVER = HttpTimeoutConfig.INFINITE_TIMEOUT_MS
private val WORK = AttributeKey<Work>("exchange")

/** One exchange on CIO. It is given the client's request, whose job and attributes CIO needs, and ends by throwing. */
internal fun interface Work {
    suspend fun run(ktorRequest: HttpRequestData): Nothing
}

/**
 * CIO runs only inside a call of a Ktor HttpClient. This makes such a call and runs the whole exchange in its engine,
 * so that none of the client's plugins touches the request or the response.
 */
internal class ExchangeHost(threads: CoroutineDispatcher) : Closeable {
    private val engine = HostEngine().apply { config.dispatcher = threads }
    private val client = HttpClient(engine) { followRedirects = false }

    suspend fun run(work: Work) {
        client.request {
            attributes.put(WORK, work)
            setCapability(HttpTimeoutCapability, HttpTimeoutConfig(NEVER, NEVER, NEVER))
        }
    }

    override fun close() {
        client.close()
        engine.close()
    }
}

/** Sets how long the next attempt to connect may take; null is for ever. */
internal fun HttpRequestData.limitConnecting(limit: Duration?) {
    checkNotNull(getCapabilityOrNull(HttpTimeoutCapability)).connectTimeoutMillis = limit?.toMillis() ?: NEVER
}

@OptIn(InternalAPI::class)
private class HostEngine : HttpClientEngineBase("ky") {
    override val config = HttpClientEngineConfig()
    override val supportedCapabilities = setOf(HttpTimeoutCapability)

    override suspend fun execute(data: HttpRequestData): HttpResponseData = data.attributes[WORK].run(data)
}
