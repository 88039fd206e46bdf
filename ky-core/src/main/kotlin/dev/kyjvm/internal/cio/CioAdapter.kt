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
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import java.security.KeyStore
import javax.net.ssl.TrustManagerFactory
import javax.net.ssl.X509TrustManager

private const val MOST_THREADS = 256
private const val THREADS_OF_AN_UPLOAD = 4
private val EXCHANGE = AttributeKey<CioExchange>("exchange")

/** Starts Ktor on first use, off the caller's thread. Without a [trust] manager it trusts what the system does. */
internal class CioAdapter(private val trust: X509TrustManager?) : Engine {
    // A view of its own spares the limit of Dispatchers.IO. Ktor's socket reads and writes still run there.
    private val threads = Dispatchers.IO.limitedParallelism(MOST_THREADS)
    private val job = SupervisorJob()
    private val scope = CoroutineScope(job + threads)
    private val hostCheck by lazy { HostCheck(trust ?: systemTrust()) }
    private val lease = leaseOn(threads)
    private val client by lazy {
        // A selector holds a thread, so an upload's own engine must not take one of the shared ones.
        val host = ExchangeHost(lease) { leaseOn(Dispatchers.IO.limitedParallelism(THREADS_OF_AN_UPLOAD)) }
        host.config.dispatcher = threads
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

    private fun leaseOn(threads: CoroutineDispatcher) = CioLease {
        CIO.create {
            dispatcher = threads
            maxConnectionsCount = Int.MAX_VALUE
            endpoint.maxConnectionsPerRoute = Int.MAX_VALUE
            // Without a resolver, CIO checks an IP address under the name that a reverse look-up gives.
            dnsResolver = JvmDnsResolver(threads)
            https.trustManager = hostCheck
        }
    }
}

/** CIO runs only under an HttpClient. The whole exchange happens in here, so that the client touches none of it. */
@OptIn(InternalAPI::class)
private class ExchangeHost(private val shared: CioLease, private val newLease: () -> CioLease) :
    HttpClientEngineBase("ky") {
    override val config = HttpClientEngineConfig()
    override val supportedCapabilities = setOf(HttpTimeoutCapability)

    override suspend fun execute(data: HttpRequestData): HttpResponseData {
        val exchange = data.attributes[EXCHANGE]
        // CIO closes a socket only after its pending write, which nothing but the end of its selector can abort.
        val lease = if (exchange.mayFillSocket) newLease() else shared
        val cio = lease.borrow()
        try {
            exchange.run(cio, data)
        } finally {
            lease.giveBack(aborted = !exchange.reachedEnd)
            if (lease !== shared) lease.close()
        }
    }
}

private fun systemTrust(): X509TrustManager = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm())
    .apply { init(null as KeyStore?) }
    .trustManagers.filterIsInstance<X509TrustManager>().first()
