package dev.kyjvm.internal.cio

import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ProxyServer
import dev.kyjvm.engine.Tls
import dev.kyjvm.internal.net.Hosts
import dev.kyjvm.internal.net.Recent
import dev.kyjvm.internal.net.TlsSetup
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
import io.ktor.network.tls.CertificateAndKey
import io.ktor.util.AttributeKey
import io.ktor.utils.io.InternalAPI
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import java.security.cert.X509Certificate
import javax.net.ssl.X509TrustManager

private const val MOST_THREADS = 256
private const val MOST_ENGINES = 64
private const val THREADS_OF_AN_UPLOAD = 4
private val EXCHANGE = AttributeKey<CioExchange>("exchange")

/** Starts Ktor on first use, off the caller's thread. */
internal class CioAdapter : Engine {
    // A view of its own spares the limit of Dispatchers.IO. Ktor's socket reads and writes still run there.
    private val threads = Dispatchers.IO.limitedParallelism(MOST_THREADS)
    private val job = SupervisorJob()
    private val scope = CoroutineScope(job + threads)
    private val leases = Recent<Route, CioLease>(MOST_ENGINES, CioLease::close)

    private val client by lazy {
        val host = ExchangeHost(::run)
        host.config.dispatcher = threads
        HttpClient(host) { followRedirects = false }.also { client ->
            job.invokeOnCompletion {
                client.close()
                host.close()
                leases.clear()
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

    @OptIn(InternalAPI::class)
    private suspend fun run(exchange: CioExchange, shell: HttpRequestData): Nothing {
        val request = exchange.request
        val proxy = request.proxy()
        CioLimits.refusal(request, proxy)?.let {
            val refusal = IllegalArgumentException("$request: the CIO engine cannot $it; use OkHttpEngine")
            exchange.head().completeExceptionally(refusal)
            throw refusal
        }
        val route = Route(request.tls(), proxy, request.url().host().takeIf { proxy != null && Hosts.isAddress(it) })
        // CIO closes a socket only after its pending write, which nothing but the end of its selector can abort. A
        // selector holds a thread, so an upload's own engine must not take one of the shared ones.
        val lease = if (exchange.mayFillSocket) {
            leaseOn(Dispatchers.IO.limitedParallelism(THREADS_OF_AN_UPLOAD), route)
        } else {
            leases.computeIfAbsent(route) { leaseOn(threads, route) }
        }
        val cio = lease.borrow()
        try {
            exchange.run(cio, shell, proxy)
        } finally {
            lease.giveBack(aborted = !exchange.reachedEnd)
            if (exchange.mayFillSocket) lease.close()
        }
    }

    private fun leaseOn(threads: CoroutineDispatcher, route: Route) = CioLease {
        CIO.create {
            dispatcher = threads
            maxConnectionsCount = Int.MAX_VALUE
            endpoint.maxConnectionsPerRoute = Int.MAX_VALUE
            // Without a resolver, CIO checks an IP address under the name that a reverse look-up gives.
            dnsResolver = JvmDnsResolver(threads)
            proxy = route.proxy?.toProxy()
            https.serverName = route.addressBehindProxy
            val setup = TlsSetup.of(route.tls)
            https.trustManager = LazyTrust(setup)
            setup.identity?.let { https.certificates += CertificateAndKey(it.chain.toTypedArray(), it.key) }
        }
    }
}

/** Behind a proxy, CIO looks an address up in reverse despite the resolver, unless it is given as the name. */
private data class Route(val tls: Tls, val proxy: ProxyServer?, val addressBehindProxy: String?)

/** Spares a program that speaks only plain HTTP the reading of the trust store. */
private class LazyTrust(private val setup: TlsSetup) : X509TrustManager {
    override fun checkServerTrusted(chain: Array<X509Certificate>, authType: String) =
        setup.trust().checkServerTrusted(chain, authType)

    override fun checkClientTrusted(chain: Array<X509Certificate>, authType: String) =
        setup.trust().checkClientTrusted(chain, authType)

    override fun getAcceptedIssuers(): Array<X509Certificate> = setup.trust().acceptedIssuers
}

/** CIO runs only under an HttpClient. The whole exchange happens in here, so that the client touches none of it. */
@OptIn(InternalAPI::class)
private class ExchangeHost(private val run: suspend (CioExchange, HttpRequestData) -> Nothing) :
    HttpClientEngineBase("ky") {
    override val config = HttpClientEngineConfig()
    override val supportedCapabilities = setOf(HttpTimeoutCapability)

    override suspend fun execute(data: HttpRequestData): HttpResponseData = run(data.attributes[EXCHANGE], data)
}
