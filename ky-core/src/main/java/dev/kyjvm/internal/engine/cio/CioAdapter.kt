package dev.kyjvm.internal.engine.cio

import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.Tls
import dev.kyjvm.engine.WebSocketExchange
import dev.kyjvm.internal.collections.Recent
import dev.kyjvm.internal.engine.common.Failures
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
import java.net.InetSocketAddress
import java.net.Proxy

private const val MOST_THREADS = 256
private const val MOST_ENGINES = 64
private const val THREADS_OF_AN_UPLOAD = 4

/** A thread of Dispatchers.IO that a caller starts would inherit that caller's thread-locals and class loader. */
private val WORKERS = Workers.POOL.asCoroutineDispatcher()

/** Starts Ktor on first use, off the caller's thread. */
@OptIn(ExperimentalCoroutinesApi::class)
internal class CioAdapter : Engine {
    // Ktor's socket reads and writes run on Dispatchers.IO, whatever is set here.
    private val threads = WORKERS.limitedParallelism(MOST_THREADS)
    private val job = SupervisorJob()
    private val scope = CoroutineScope(job + threads)
    private val leases = Recent<Route, CioLease>(MOST_ENGINES, CioLease::close) { TlsSetup.isSuperseded(it.tls) }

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
        val dns = request.dns()
        val reason = if (proxy != null && dns != null) {
            "uphold dns or addresses through a proxy"
        } else {
            CioLimits.refusal(request, proxy)?.let { "$it; ${Failures.otherEngines(request)}" }
        }
        if (reason != null) {
            val refusal = IllegalArgumentException("$request: the CIO engine cannot $reason")
            exchange.head().completeExceptionally(refusal)
            throw refusal
        }
        val proxyAddress = proxy?.toProxy()?.address() as InetSocketAddress?
        val found = lookUp(proxyAddress?.hostString ?: request.url().host(), dns, exchange)
        val port = proxyAddress?.port ?: request.url().port()
        if (found.size > 1) tryEach(found, port, exchange, call)
        runAt(InetSocketAddress(found[0], port), exchange, call)
    }

    /** CIO is never left to look a host up, so that the address is known, and is one that [dns] has given. */
    private suspend fun lookUp(host: String, dns: Dns?, exchange: CioExchange): List<InetAddress> {
        val isAddress = Hosts.isAddress(Hosts.bracketed(host))
        if (isAddress && dns == null) return listOf(InetAddress.getByName(host))
        if (!isAddress) exchange.request.trace().lookingUp()
        // A resolver of the user's may wait for another call, so it must not use up that call's threads.
        val found = runInterruptible(if (dns == null) threads else WORKERS) {
            runCatching { (dns ?: Dns.system()).lookUp(host) }
        }
        return found.onFailure { exchange.failWith(CioFailures.describeLookUp(it)) }.getOrThrow()
    }

    /**
     * An address that does not answer in time is skipped. If the others fail too, it is tried again without a limit.
     */
    private suspend fun tryEach(found: List<InetAddress>, port: Int, exchange: CioExchange, call: KtorCall): Nothing {
        val request = exchange.request
        val order = addressOrder.of(request, found)
        val untried = ArrayDeque(order)
        val timeForEach = AddressOrder.timeForEach(order.size, request.connectTimeout())
        var timeLimitedTries = untried.size
        while (true) {
            val address = untried.removeFirst()
            val isTimeLimited = timeLimitedTries-- > 0 && untried.isNotEmpty()
            call.limitConnecting(if (isTimeLimited) timeForEach else null)
            try {
                runAt(InetSocketAddress(address, port), exchange, call)
            } catch (failure: Exception) {
                if (exchange.hasConnected && address != order[0]) addressOrder.reachedInstead(request, address)
                if (exchange.hasConnected || !CioFailures.isUnreachable(failure)) throw failure
                if (failure is ConnectTimeoutException && isTimeLimited) untried.addLast(address)
                if (untried.isEmpty()) throw failure
            }
        }
    }

    private suspend fun runAt(peer: InetSocketAddress, exchange: CioExchange, call: KtorCall): Nothing {
        val request = exchange.request
        val url = request.url()
        val host = RawUrls.host(url)
        val address = ChosenAddress(peer)
        val proxy = request.proxy()?.let {
            Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(address.literal, peer.port))
        }
        // Without a resolver, CIO goes to an address only if that stands in the place of the host.
        val replacesHost = proxy == null && KtorVersion.IS_OLDER
        val needsName = replacesHost || host.endsWith(".") || (proxy != null && Hosts.isAddress(url.host()))
        val route = Route(request.tls(), proxy, if (url.isHttps && needsName) Hosts.withoutRootDot(host) else null)
        // CIO closes a socket only after its pending write, which nothing but the end of its selector can abort. A
        // selector holds a thread, so the engine of one upload or one name must not take one of the shared ones.
        val lease = if (exchange.mayFillSocket) {
            leaseOn(WORKERS.limitedParallelism(THREADS_OF_AN_UPLOAD), route)
        } else {
            leases.computeIfAbsent(route) {
                leaseOn(if (route.serverName == null) threads else WORKERS.limitedParallelism(MOST_THREADS), route)
            }
        }
        val cio = lease.borrow()
        try {
            exchange.run(cio, call, if (replacesHost) address.literal else host, address)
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
            proxy = route.proxy
            https.serverName = route.serverName
            https.random = HandshakeWatch()
            val setup = TlsSetup.of(route.tls)
            https.trustManager = CioTrust(setup)
            https.certificates += setup.keys().identities.map { CertificateAndKey(it.chain.toTypedArray(), it.key) }
        }
    }
}

/**
 * Unless it is given a [serverName], CIO takes the host that it connects to, or the name that a reverse look-up gives.
 */
private data class Route(val tls: Tls, val proxy: Proxy?, val serverName: String?)
