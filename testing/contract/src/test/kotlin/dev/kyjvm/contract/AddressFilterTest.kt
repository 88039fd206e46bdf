package dev.kyjvm.contract

import dev.kyjvm.AddressRefusedException
import dev.kyjvm.CacheMode
import dev.kyjvm.HttpStatusException
import dev.kyjvm.NetworkException
import dev.kyjvm.RetryPolicy
import dev.kyjvm.contract.websocket.WsServer
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Addresses
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.engine.Proxies
import dev.kyjvm.http.CacheStatus
import dev.kyjvm.http.Url
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.plugin.cache.CacheStore
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.async
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.toList
import okhttp3.OkHttpClient
import java.net.Inet6Address
import java.net.InetAddress
import java.net.InetSocketAddress
import java.net.Proxy
import java.net.ProxySelector
import java.util.concurrent.CountDownLatch
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration.Companion.hours
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

private val outerOnly = Addresses.none().withAllowed("127.0.0.2")

/** Gives the first address once, and the second ever after, as a hostile name server does. */
private class Rebinding(private val first: InetAddress = OUTER, private val later: InetAddress = INNER) : Dns {
    val asked = AtomicInteger()

    override fun lookUp(host: String) = listOf(if (asked.getAndIncrement() == 0) first else later)
}

private fun OptionsScope.filterRebinding(resolver: Dns = Rebinding()) {
    dns = resolver
    addresses = outerOnly
}

/** The call must be refused, without another connection to the inner server. */
private suspend fun Twins.refused(call: suspend () -> Any?): AddressRefusedException {
    val before = inner.connectionsAccepted() to inner.received().size
    val error = failsWith<AddressRefusedException> { call() }
    inner.connectionsAccepted() to inner.received().size shouldBe before
    return error
}

private fun Reply.closing() = header("Connection", "close")

class AddressFilterTest :
    FunSpec({
        val ws = autoClose(WsServer())

        for (style in Style.direct) {
            withTwins("a name with a loopback address is not public ($style)") { api ->
                val error = refused { style.text(api.extend { addresses = Addresses.publicOnly() }, url()) }
                error.address().isLoopbackAddress shouldBe true
                error.message shouldContain "the host localhost is refused"
                error.stackTraceToString() shouldNotContain "127.0.0.1"
            }
        }

        withTwins("an allowed address is reached, by name and by number") { client ->
            val api = client.extend { filterRebinding() }
            api.get<String>(url()) shouldBe "outer"
            api.get<String>(url("127.0.0.2")) shouldBe "outer"
        }

        withTwins("no spelling of an address gets through", limit = null) { api ->
            val spellings = "127.0.0.1 127.0.0.1. 2130706433 017700000001 0x7f000001 0177.0.0.01 0x7F.0.0.0x1 127.1 " +
                "127.0.1 %31%32%37.0.0.1 １２７.０.０.１ 127。0。0。1 ①②⑦.0.0.1 127.0.0.2@127.0.0.1 " +
                "[::ffff:127.0.0.1] [::FFFF:7f00:1] [0:0:0:0:0:ffff:7f00:0001]"
            for (filter in listOf(Addresses.publicOnly(), outerOnly, Addresses.any().withDenied("127.0.0.1"))) {
                for (host in spellings.split(" ")) {
                    withClue(host) { refused { api.get(url(host)) { addresses = filter } }.address() shouldBe INNER }
                }
            }
        }

        withTwins("an IPv4 address that a resolver gives as IPv6 is judged and reached as IPv4") { api ->
            fun mapping(ipv4: InetAddress): Dns {
                val bytes = ByteArray(10) + byteArrayOf(-1, -1) + ipv4.address
                return Dns { listOf(Inet6Address.getByAddress(null, bytes, 0)) }
            }
            refused { api.get(url()) { filterRebinding(mapping(INNER)) } }.address() shouldBe INNER
            api.get<String>(url()) { filterRebinding(mapping(OUTER)) } shouldBe "outer"
        }

        withTwins("a refused address is left out, even when the allowed one is dead") { client ->
            val api = client.extend { filterRebinding(Dns.fixed("localhost", INNER, OUTER, INNER)) }
            api.get<String>(url()) shouldBe "outer"
            outer.close()
            failsWith<NetworkException> { api.get(url()) }
            inner.connectionsAccepted() shouldBe 0
        }

        withTwins(
            "the address that was judged is the one connected to, and the next look-up is judged anew",
        ) { client ->
            outerScript = { Reply.ok("outer").closing() }
            val api = client.extend { filterRebinding() }
            api.get<String>(url()) shouldBe "outer"
            refused { api.get(url()) }
        }

        withTwins("a resolver's list that changes after one reading does not beat the check") { api ->
            val changing = object : AbstractList<InetAddress>() {
                private val reads = AtomicInteger()
                override val size = 1

                override fun get(index: Int) = if (reads.getAndIncrement() == 0) OUTER else INNER
            }
            api.get<String>(url()) { filterRebinding { changing } } shouldBe "outer"
        }

        withTwins("a refusal is not retried, whatever shouldRetry says") { api ->
            val resolver = Rebinding(INNER, OUTER)
            refused {
                api.get(url()) {
                    filterRebinding(resolver)
                    retry { shouldRetry { RetryPolicy.Decision.RETRY } }
                }
            }.attempts shouldBe 1
            resolver.asked.get() shouldBe 1
        }

        withTwins("a retry is judged") { api ->
            outerScript = { Reply.status(503).closing() }
            refused { api.get(url()) { filterRebinding() } }.attempts shouldBe 2
        }

        withTwins("a redirect is judged") { api ->
            for (host in listOf("localhost", "127.0.0.1", "0x7f.1", "[::ffff:127.0.0.1]")) {
                outerScript = { Reply.status(302).header("Location", url(host)) }
                refused { api.get(url("127.0.0.2")) { addresses = outerOnly } }
            }
            outer.received().size shouldBe 4
        }

        withTwins("the next page is judged") { api ->
            outerScript = { Reply.json("[1]").header("Link", "<${url()}>; rel=next") }
            val items = mutableListOf<Int>()
            refused { api.paginate<Int>(url("127.0.0.2")) { addresses = outerOnly }.toList(items) }
            items shouldBe listOf(1)
        }

        withTwins("an event stream's reconnection is judged, and a refusal ends the stream") { api ->
            outerScript = { cutAfter("retry: 1\ndata: a\n\n", "Content-Type: text/event-stream\r\n") }
            val resolver = Rebinding()
            val events = mutableListOf<String>()
            refused { api.events(url()) { filterRebinding(resolver) }.collect { events += it.data() } }
            events shouldBe listOf("a")
            resolver.asked.get() shouldBe 2
        }

        withTwins("a download's resumption is judged") { api ->
            outerScript = { cut(noise(4000), 1000, "ETag: \"v1\"\r\n") }
            val file = tempdir().toPath().resolve("file")
            refused { api.download(url(), file) { filterRebinding() }.collect {} }
            outer.received().size shouldBe 1
        }

        withTwins("a WebSocket's handshake is judged") { api ->
            refused { api.webSocket("ws://localhost:$port/", { addresses = outerOnly }) {} }
        }

        onEachEngine(
            "a WebSocket's reconnection is judged, and a refusal ends it",
            ws.available,
            Limit.OWN_ADDRESSES,
        ) { api ->
            val elsewhere = InetAddress.getByName("127.0.0.3")
            TestServer.start(AtPort(ws.port), elsewhere) { Reply.status(400) }.use { forbidden ->
                val resolver = Rebinding(INNER, elsewhere)
                val options: OptionsScope.() -> Unit = {
                    dns = resolver
                    addresses = Addresses.none().withAllowed("127.0.0.1")
                    maxReconnects = 2
                    retry { shouldRetry { RetryPolicy.Decision.RETRY } }
                }
                failsWith<AddressRefusedException> {
                    api.webSocket(ws.at("obey").url.replace("127.0.0.1", "localhost"), options, onReconnect = {}) {
                        send("drop")
                        receive()
                    }
                }.address() shouldBe elsewhere
                resolver.asked.get() shouldBe 2
                forbidden.connectionsAccepted() shouldBe 0
            }
        }

        withTwins("a hedged copy is judged, and its refusal does not end the first") { api ->
            val secondLookUp = CountDownLatch(2)
            val rebinding = Rebinding()
            outerScript = { Reply.ok("outer").also { secondLookUp.await(20, TimeUnit.SECONDS) } }
            api.get<String>(url()) {
                filterRebinding { host -> rebinding.lookUp(host).also { secondLookUp.countDown() } }
                hedge(20.milliseconds)
            } shouldBe "outer"
            rebinding.asked.get() shouldBe 2
            inner.connectionsAccepted() shouldBe 0
        }

        withTwins("a URL from a hook or an interceptor is judged") { client ->
            val api = client.extend { addresses = outerOnly }
            val target = Url.parse(url())
            refused { api.get(url("127.0.0.2")) { beforeRequest { it.withUrl(target) } } }
            refused { api.get(url("127.0.0.2")) { interceptCall { proceed(it.withUrl(target)) } } }
            refused { api.get(url("127.0.0.2")) { interceptHop { proceed(it.withUrl(target)) } } }
        }

        withTwins("the token request is judged") { api ->
            refused {
                api.get(url("127.0.0.2")) {
                    addresses = outerOnly
                    use(Auth.clientCredentials(url(path = "/token"), "id", "secret"))
                }
            }.message shouldContain "no token could be got"
        }

        for ((scheme, sockets) in socketsByScheme) {
            withTwins(
                "a connection from a call with another filter, or none, is not used ($scheme)",
                sockets,
            ) { client ->
                val api = client.extend { tls = trusting }
                val url = "$scheme://localhost:$port/"
                api.get<String>(url) shouldBe "inner"
                refused { api.get(url) { addresses = Addresses.publicOnly() } }
                api.get<String>(url) { addresses = Addresses.publicOnly().withAllowed("127.0.0.1") } shouldBe "inner"
                refused { api.get(url) { addresses = Addresses.publicOnly() } }
            }
        }

        withTwins("an entry from a call without the filter is not served, in any mode or state") { client ->
            val api = client.extend { cache { staleIfError = 1.hours } }
            for (control in listOf("public, max-age=600", "max-age=0, stale-while-revalidate=600", "max-age=0")) {
                innerScript = { Reply.ok("inner").header("Cache-Control", control).header("ETag", "\"1\"") }
                val url = url(path = "/${control.length}")
                api.get(url)
                api.get(url) { cacheMode = CacheMode.FORCE_CACHE }.cacheStatus() shouldBe
                    if ("public" in control) CacheStatus.HIT else CacheStatus.STALE

                val filtered = api.extend { addresses = Addresses.publicOnly() }
                refused { filtered.get(url) }
                refused { filtered.get(url) { header("Range", "bytes=0-1") } }
                refused { filtered.get(url) { cacheMode = CacheMode.FORCE_CACHE } }
                failsWith<HttpStatusException> {
                    filtered.get(url) { cacheMode = CacheMode.ONLY_IF_CACHED }
                }.status shouldBe 504
            }
        }

        withTwins("a refusal is no outage, so a stale entry does not hide it") { client ->
            outerScript = { Reply.ok("outer").header("Cache-Control", "max-age=0, stale-if-error=600").closing() }
            val api = client.extend {
                filterRebinding()
                cache()
            }
            api.get<String>(url()) shouldBe "outer"
            refused { api.get(url()) }
        }

        withTwins("a revalidation in the background is judged") { client ->
            outerScript =
                { Reply.ok("outer").header("Cache-Control", "max-age=0, stale-while-revalidate=600").closing() }
            val resolver = Rebinding()
            val api = client.extend {
                filterRebinding(resolver)
                cache()
            }
            api.get<String>(url()) shouldBe "outer"
            // A second revalidation starts only when the first has ended.
            eventually(20.seconds) {
                api.get<String>(url()) shouldBe "outer"
                (resolver.asked.get() >= 3) shouldBe true
            }
            inner.connectionsAccepted() shouldBe 0
        }

        withTwins("calls with equal settings share the entries on disk") { api ->
            val folder = tempdir().toPath()
            outerScript = { Reply.ok("outer").header("Cache-Control", "max-age=600") }
            listOf(arrayOf("127.0.0.2", "127.0.0.4/30"), arrayOf("127.0.0.4/30", "127.0.0.2/32")).map { blocks ->
                api.get(url()) {
                    dns = Dns.fixed("localhost", "127.0.0.2")
                    addresses = Addresses.none().withAllowed(*blocks)
                    cache { store = CacheStore.onDisk(folder, 1_000_000) }
                }.cacheStatus()
            } shouldBe listOf(CacheStatus.MISS, CacheStatus.HIT)
        }

        withTwins("an exchange of a call without the filter is not joined") { client ->
            val api = client.extend { dedupe() }
            val (arrived, release) = CountDownLatch(1) to CountDownLatch(1)
            innerScript = {
                arrived.countDown()
                release.await(20, TimeUnit.SECONDS)
                Reply.ok("inner")
            }
            coroutineScope {
                val unfiltered = async { api.get<String>(url()) }
                interruptibly { arrived.await() }
                try {
                    refused { api.get(url()) { addresses = Addresses.publicOnly() } }
                } finally {
                    release.countDown()
                }
                unfiltered.await() shouldBe "inner"
            }
        }

        withTwins("a refusal does not count for the circuit breaker") { client ->
            val api = client.extend { circuitBreaker { failureThreshold = 1 } }
            repeat(3) { refused { api.get(url()) { addresses = outerOnly } } }
            api.get<String>(url()) shouldBe "inner"
        }

        withTwins("the JVM's proxy never gets a call with a filter", limit = null) { client ->
            val api = client.extend { addresses = outerOnly }
            val before = ProxySelector.getDefault()
            ProxySelector.setDefault(ProxySelector.of(InetSocketAddress(INNER, port)))
            try {
                failsWith<IllegalArgumentException> { api.get(url("127.0.0.2")) { proxies = Proxies.system() } }
                // An engine may be unable to pass that proxy by.
                runCatching { api.get(url("127.0.0.2")) { proxies = Proxies.none() } }
            } finally {
                ProxySelector.setDefault(before)
            }
            inner.connectionsAccepted() shouldBe 0
        }

        test("the proxy and the interceptors of a user's OkHttpClient do not get round the filter") {
            Twins().use { twins ->
                fun leadingTo(host: String) = OkHttpClient.Builder().addInterceptor { chain ->
                    chain.proceed(chain.request().newBuilder().url(twins.url(host)).build())
                }
                val proxied = OkHttpClient.Builder().proxy(Proxy(Proxy.Type.HTTP, InetSocketAddress(INNER, twins.port)))
                val clients = mapOf(
                    "proxy" to proxied,
                    "name" to leadingTo("localhost"),
                    "number" to leadingTo("127.0.0.1"),
                )
                for ((way, client) in clients) {
                    OkHttpEngine.of(client.build()).use { own ->
                        runCatching {
                            ky.get(twins.url("127.0.0.2")) {
                                engine = own
                                addresses = outerOnly
                                retry { limit = 0 }
                            }
                        }
                    }
                    withClue(way) { twins.inner.connectionsAccepted() shouldBe 0 }
                }
            }
        }

        withTwins("a proxy refuses a call with a filter, and the error's remedy works") { client ->
            val api = client.extend { addresses = outerOnly }
            TestServer.start(Reply.ok("proxy")).use { proxy ->
                val errors = listOf("http", "socks5").map { kind ->
                    failsWith<IllegalArgumentException> {
                        api.get(url("127.0.0.2")) { proxies = Proxies.of("$kind://127.0.0.1:${proxy.port()}") }
                    }
                }
                api.get<String>(url("127.0.0.2")) { proxies = Proxies.none() } shouldBe "outer"
                errors.forEach { it.message shouldContain "Proxies.none()" }
                proxy.connectionsAccepted() shouldBe 0
            }
        }
    })
