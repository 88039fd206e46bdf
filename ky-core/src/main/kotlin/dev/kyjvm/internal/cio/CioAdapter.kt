package dev.kyjvm.internal.cio

import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import io.ktor.client.HttpClient
import io.ktor.client.engine.HttpClientEngineBase
import io.ktor.client.engine.HttpClientEngineConfig
import io.ktor.client.engine.cio.CIO
import io.ktor.client.engine.cio.JvmDnsResolver
import io.ktor.client.plugins.HttpTimeoutCapability
import io.ktor.client.plugins.HttpTimeoutConfig
import io.ktor.client.request.HttpRequestData
import io.ktor.client.request.HttpResponseData
import io.ktor.client.request.request
import io.ktor.util.AttributeKey
import io.ktor.utils.io.InternalAPI
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import java.security.KeyStore
import javax.net.ssl.TrustManagerFactory
import javax.net.ssl.X509TrustManager

private const val MOST_THREADS = 256
private val EXCHANGE = AttributeKey<CioExchange>("exchange")

/** Starts Ktor on first use, off the caller's thread. Without a [trust] manager it trusts what the system does. */
internal class CioAdapter(private val trust: X509TrustManager?) : Engine {
    // A view of its own, so that code that fills Dispatchers.IO cannot stall the network.
    private val threads = Dispatchers.IO.limitedParallelism(MOST_THREADS)
    private val job = SupervisorJob()
    private val scope = CoroutineScope(job + threads)
    private val hostCheck by lazy { HostCheck(trust ?: systemTrust()) }
    private val lease = CioLease {
        CIO.create {
            dispatcher = threads
            maxConnectionsCount = Int.MAX_VALUE
            endpoint.maxConnectionsPerRoute = Int.MAX_VALUE
            // Without a resolver, CIO checks an IP address under the name that a reverse look-up gives.
            dnsResolver = JvmDnsResolver(threads)
            https.trustManager = hostCheck
        }
    }
    private val client by lazy {
        val host = ExchangeHost(lease).apply { config.dispatcher = threads }
        HttpClient(host) { followRedirects = false }.also { client ->
            job.invokeOnCompletion {
                client.close()
                host.close()
                lease.close()
            }
        }
    }

    override fun open(request: EngineRequest): Exchange {
        check(scope.isActive) { "This engine is closed: create a new one" }
        return CioExchange(request) { exchange ->
            scope.launch {
                runCatching {
                    client.request {
                        attributes.put(EXCHANGE, exchange)
                        val never = HttpTimeoutConfig.INFINITE_TIMEOUT_MS
                        setCapability(HttpTimeoutCapability, HttpTimeoutConfig(never, never, never))
                    }
                }.onFailure(exchange::fail)
            }
        }
    }

    override fun close() = job.cancel()
}

/** CIO runs only under an HttpClient. The whole exchange happens in here, so that the client touches none of it. */
@OptIn(InternalAPI::class)
private class ExchangeHost(private val lease: CioLease) : HttpClientEngineBase("ky") {
    override val config = HttpClientEngineConfig()
    override val supportedCapabilities = setOf(HttpTimeoutCapability)

    override suspend fun execute(data: HttpRequestData): HttpResponseData {
        val exchange = data.attributes[EXCHANGE]
        val cio = lease.borrow()
        try {
            exchange.run(cio, data)
        } finally {
            lease.giveBack(aborted = !exchange.reachedEnd)
        }
    }
}

private fun systemTrust(): X509TrustManager = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm())
    .apply { init(null as KeyStore?) }
    .trustManagers.filterIsInstance<X509TrustManager>().first()
