package dev.kyjvm.internal.engine.cio

import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ProxyServer
import dev.kyjvm.engine.Tls
import dev.kyjvm.engine.WebSocketExchange
import dev.kyjvm.internal.collections.Recent
import dev.kyjvm.internal.format.url.Hosts
import dev.kyjvm.internal.threads.Workers
import dev.kyjvm.internal.tls.TlsSetup
import io.ktor.client.engine.cio.CIO
import io.ktor.client.network.sockets.ConnectTimeoutException
import io.ktor.network.tls.CertificateAndKey
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.runInterruptible
import java.net.InetAddress
import java.time.Duration

private const val MOST_THREADS = 256
private const val MOST_ENGINES = 64
private const val THREADS_OF_AN_UPLOAD = 4
private val TIME_FOR_AN_ADDRESS = Duration.ofSeconds(2)

/** A thread of Dispatchers.IO that a caller starts would inherit that caller's thread-locals and class loader. */
private val WORKERS = Workers.POOL.asCoroutineDispatcher()

/** Starts Ktor on first use, off the caller's thread. */
@OptIn(ExperimentalCoroutinesApi::class)
internal class CioAdapter : Engine {
    // Ktor's socket reads and writes run on Dispatchers.IO, whatever is set here.
    private val threads = WORKERS.limitedParallelism(MOST_THREADS)
    private val job = SupervisorJob()
    private val scope = CoroutineScope(job + threads)
    private val leases = Recent<Route, CioLease>(MOST_ENGINES, CioLease::close)

    private val addressOrder = AddressOrder()

    init {
        job.invokeOnCompletion { leases.clear() }
    }

    override fun open(request: EngineRequest): Exchange = open(request, upgrade = null)

    override fun openWebSocket(request: EngineRequest): WebSocketExchange =
        CioUpgrade().let { CioWebSocket(open(request, it), it) }

    private fun open(request: EngineRequest, upgrade: CioUpgrade?): Exchange {
        check(scope.isActive) { "This engine is closed: create a new one" }
        return CioExchange(request, upgrade) { exchange ->
            scope.launch {
                runCatching { KtorCall(threads).run { call -> run(exchange, call) } }.onFailure(exchange::fail)
            }
        }
    }

    override fun close() = job.cancel()

    private suspend fun run(exchange: CioExchange, call: KtorCall): Nothing {
        val request = exchange.request
        val proxy = request.proxy()
        CioLimits.refusal(request, proxy)?.let {
            val refusal = IllegalArgumentException("$request: the CIO engine cannot $it; use OkHttpEngine")
            exchange.head().completeExceptionally(refusal)
            throw refusal
        }
        val url = request.url()
        val isDirectName = proxy == null && !Hosts.isAddress(url.host())
        val found = if (isDirectName) {
            runInterruptible {
                InetAddress.getAllByName(url.host()).asList()
            }
        } else {
            emptyList()
        }
        if (found.size > 1) tryEach(found, exchange, call)
        runAt(null, exchange, call)
    }

    /**
     * An address that does not answer in time is skipped. If the others fail too, it is tried again without a limit.
     */
    private suspend fun tryEach(found: List<InetAddress>, exchange: CioExchange, call: KtorCall): Nothing {
        val url = exchange.request.url()
        val untried = ArrayDeque(addressOrder.of(url, found))
        var timeLimitedTries = untried.size
        while (true) {
            val address = untried.removeFirst()
            val isTimeLimited = timeLimitedTries-- > 0 && untried.isNotEmpty()
            call.limitConnecting(if (isTimeLimited) TIME_FOR_AN_ADDRESS else null)
            try {
                // The first address is the one that CIO finds by itself, with no engine for this name alone.
                runAt(address.takeIf { it != found[0] }, exchange, call)
            } catch (failure: Exception) {
                if (exchange.hasConnected) addressOrder.reached(url, address)
                if (exchange.hasConnected || !CioFailures.isUnreachable(failure)) throw failure
                if (failure is ConnectTimeoutException && isTimeLimited) untried.addLast(address)
                if (untried.isEmpty()) throw failure
            }
        }
    }

    private suspend fun runAt(address: InetAddress?, exchange: CioExchange, call: KtorCall): Nothing {
        val request = exchange.request
        val proxy = request.proxy()
        val url = request.url()
        val host = RawUrls.host(url)
        val needsName = address != null ||
            host.endsWith(".") ||
            (Hosts.isAddress(url.host()) && (proxy != null || KtorVersion.IS_OLDER))
        val route = Route(request.tls(), proxy, if (url.isHttps && needsName) Hosts.withoutRootDot(host) else null)
        // CIO closes a socket only after its pending write, which nothing but the end of its selector can abort. A
        // selector holds a thread, so an upload's own engine must not take one of the shared ones.
        val lease = if (exchange.mayFillSocket) {
            leaseOn(WORKERS.limitedParallelism(THREADS_OF_AN_UPLOAD), route)
        } else {
            leases.computeIfAbsent(route) { leaseOn(threads, route) }
        }
        val cio = lease.borrow()
        try {
            exchange.run(cio, call, address?.hostAddress ?: host)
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
            KtorVersion.setResolver(this)
            proxy = route.proxy?.toProxy()
            https.serverName = route.serverName
            val setup = TlsSetup.of(route.tls)
            https.trustManager = CioTrust(setup)
            https.certificates += setup.keys().identities.map { CertificateAndKey(it.chain.toTypedArray(), it.key) }
        }
    }
}

/**
 * Unless it is given a [serverName], CIO takes the host that it connects to, or the name that a reverse look-up gives.
 */
private data class Route(val tls: Tls, val proxy: ProxyServer?, val serverName: String?)
