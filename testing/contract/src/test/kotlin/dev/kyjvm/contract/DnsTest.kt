package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.Proxies
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldContain
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.flow.toList
import okhttp3.tls.HandshakeCertificates
import okhttp3.tls.HeldCertificate
import java.io.IOException
import java.net.InetAddress
import java.net.UnknownHostException
import java.security.cert.CertificateException
import java.util.concurrent.CancellationException
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.CountDownLatch
import javax.net.ServerSocketFactory
import javax.net.ssl.SNIMatcher
import javax.net.ssl.SNIServerName
import javax.net.ssl.SSLServerSocket
import javax.net.ssl.StandardConstants
import kotlin.io.path.readText
import kotlin.time.Duration.Companion.milliseconds

private val toOuter = Dns.fixed("localhost", OUTER)
private val toOuterUnderAnotherName = Dns { listOf(InetAddress.getByAddress("other.test", OUTER.address)) }

private fun Throwable.causes() = generateSequence(this) { it.cause }.toList()

/** Notes the name that each client sends with SNI. */
private class TlsSockets(certificate: HeldCertificate, private val only: String? = null) : ServerSocketFactory() {
    val names = CopyOnWriteArrayList<String>()
    private val sockets =
        HandshakeCertificates.Builder().heldCertificate(certificate).build().sslContext().serverSocketFactory

    override fun createServerSocket(port: Int) = throw UnsupportedOperationException()

    override fun createServerSocket(port: Int, backlog: Int) = throw UnsupportedOperationException()

    override fun createServerSocket(port: Int, backlog: Int, address: InetAddress?) =
        (sockets.createServerSocket(port, backlog, address) as SSLServerSocket).apply {
            val noting = object : SNIMatcher(StandardConstants.SNI_HOST_NAME) {
                override fun matches(name: SNIServerName) = names.add(String(name.encoded))
            }
            sslParameters = sslParameters.apply { sniMatchers = listOf(noting) }
            if (only != null) enabledProtocols = arrayOf(only)
        }
}

@Suppress("UNCHECKED_CAST")
private val brokenResolvers: List<Pair<Dns, String>> = listOf(
    Dns { throw UnknownHostException("$it is not in the registry") } to "localhost is not in the registry",
    Dns { throw UnknownHostException() } to "the resolver threw java.net.UnknownHostException for localhost",
    Dns { throw IOException("token=hush") } to "the resolver threw java.io.IOException for localhost",
    Dns { throw IllegalArgumentException("hush") } to "the resolver threw java.lang.IllegalArgumentException",
    Dns { throw CancellationException() } to "the resolver threw java.util.concurrent.Cancel",
    Dns { throw InterruptedException() } to "the resolver threw java.lang.InterruptedException",
    Dns { throw NotImplementedError() } to "the resolver threw kotlin.NotImplementedError",
    Dns { emptyList() } to "the resolver gave no address for localhost",
    Dns { listOf(OUTER, null) as List<InetAddress> } to "the resolver gave null as an address of localhost",
)

class DnsTest :
    FunSpec({
        for (style in Style.direct) {
            withTwins("a fixed address is connected to, and the Host header keeps the name ($style)") { api ->
                style.text(api.extend { dns = toOuter }, url()) shouldBe "outer"
                outer.received().single().header("Host") shouldBe "localhost:$port"
                inner.connectionsAccepted() shouldBe 0
            }
        }

        withTwins("a resolver is asked once for a connection, with the host in lower case") { api ->
            val asked = CopyOnWriteArrayList<String>()
            val own = Dns { host -> listOf(OUTER).also { asked += host } }
            api.get<String>(url("LocalHost")) { dns = own } shouldBe "outer"
            asked shouldBe listOf("localhost")
        }

        onEachEngine("SNI and the certificate check keep the URL's name", limit = Limit.OWN_ADDRESSES) { api ->
            val sockets = TlsSockets(issued("localhost"))
            Twins(sockets).use { twins ->
                api.get<String>(twins.outer.https()) {
                    dns = toOuterUnderAnotherName
                    tls = trusting
                } shouldBe "outer"
                val sent = sockets.names.toSet()

                // Not every engine sends a name that has no dot, so the measure is a call without the resolver.
                sockets.names.clear()
                api.get<String>(twins.inner.https()) { tls = trusting } shouldBe "inner"
                sent shouldBe sockets.names.toSet()
            }
        }

        withTwins(
            "a certificate for the address, or for the name inside it, is refused",
            TlsSockets(issued("other.test", "127.0.0.2")),
        ) { api ->
            val error = failsWith<NetworkException> {
                api.get(outer.https()) {
                    dns = toOuterUnderAnotherName
                    tls = trusting
                }
            }
            withClue(error) { error.causes().any { it is CertificateException } shouldBe true }
            outer.received() shouldBe emptyList()
        }

        withTwins("the next address is tried where the first is dead") { api ->
            outer.close()
            api.get<String>(url()) { dns = Dns.fixed("localhost", OUTER, INNER) } shouldBe "inner"
        }

        withTwins("calls with different resolvers share no connection") { api ->
            repeat(2) {
                api.get<String>(url()) shouldBe "inner"
                api.get<String>(url()) { dns = toOuter } shouldBe "outer"
                api.get<String>(url()) { dns = Dns.fixed("localhost", INNER) } shouldBe "inner"
            }
        }

        for (wire in listOf(Wire.NETTY, Wire.OKHTTP)) {
            test("calls with equal resolvers share a connection [$wire]") {
                Twins().use { twins ->
                    wire.withClient { api ->
                        repeat(3) { api.get(twins.url()) { dns = Dns.fixed("localhost", "127.0.0.2") } }
                    }
                    twins.outer.connectionsAccepted() shouldBe 1
                }
            }
        }

        withTwins("a redirect's host is resolved by the same resolver") { api ->
            innerScript = { Reply.status(302).header("Location", url()) }
            api.get<String>(url("127.0.0.1")) { dns = toOuter } shouldBe "outer"
        }

        withTwins("streams, downloads and cached calls keep the resolver") { client ->
            val api = client.extend { dns = toOuter }
            val file = tempdir().toPath().resolve("file")
            api.lines(url()).toList() shouldBe listOf("outer")
            api.download(url(), file).collect {}
            file.readText() shouldBe "outer"
            api.get<String>(url()) { cache() } shouldBe "outer"
            inner.connectionsAccepted() shouldBe 0
        }

        withTwins("no fallback drops the resolver", TlsSockets(local, only = "TLSv1.3"), limit = null) { client ->
            val api = client.extend { tls = trusting }
            repeat(2) { runCatching { api.get(outer.https()) { dns = toOuter } } }
            inner.connectionsAccepted() shouldBe 0

            // Now the default engine has learnt that this origin needs its fallback.
            runCatching { api.get(inner.https()) }
            val before = inner.received().size
            runCatching { api.get(outer.https()) { dns = toOuter } }
            inner.received().size shouldBe before
        }

        withTwins("the cache keeps the replies of different resolvers apart") { client ->
            val api = client.extend { cache() }
            val own = Dns { listOf(OUTER) }
            repeat(2) {
                api.get<String>(url()) shouldBe "inner"
                api.get<String>(url()) { dns = Dns.fixed("localhost", "127.0.0.2") } shouldBe "outer"
                api.get<String>(url()) { dns = own } shouldBe "outer"
            }
            listOf(inner, outer).map { it.received().size } shouldBe listOf(1, 2)
        }

        withTwins("the token request uses the call's resolver") { api ->
            outerScript = { Reply.json("""{"access_token":"t"}""") }
            api.get(url()) {
                dns = toOuter
                use(Auth.clientCredentials(url(path = "/token"), "id", "secret"))
            }
            outer.received().last().header("Authorization") shouldBe "Bearer t"
            inner.connectionsAccepted() shouldBe 0
        }

        withTwins("a broken resolver gives a network error that says what it did") { api ->
            for ((broken, message) in brokenResolvers) {
                val error = withClue(message) { failsWith<NetworkException> { api.get(url()) { dns = broken } } }
                error.message shouldContain message
                error.message shouldNotContain "hush"
            }
            inner.connectionsAccepted() + outer.connectionsAccepted() shouldBe 0
        }

        withTwins("what a resolver threw is among the causes, and a retry asks it again") { api ->
            val outage = IllegalStateException()
            failsWith<NetworkException> { api.get(url()) { dns = Dns { throw outage } } }.causes() shouldContain outage

            val answers = ArrayDeque(listOf(emptyList(), listOf(OUTER)))
            api.get<String>(url()) { dns = Dns { answers.removeFirst() } } shouldBe "outer"
        }

        for (style in Style.direct) {
            withTwins("a resolver that hangs holds up neither its call's timeout nor other calls ($style)") { api ->
                val release = CountDownLatch(1)
                val hanging = api.extend {
                    dns = Dns { listOf(OUTER).also { release.await() } }
                    timeout = 50.milliseconds
                }
                try {
                    failsWith<RequestTimeoutException> { style.text(hanging, url()) }
                    style.text(api.extend { dns = toOuter }, url()) shouldBe "outer"
                } finally {
                    release.countDown()
                }
            }
        }

        withTwins("a resolver is not asked for an address", limit = null) { api ->
            api.get<String>(url("127.0.0.1")) { dns = Dns { listOf(OUTER) } } shouldBe "inner"
        }

        withTwins("fixed addresses for one host leave the others alone, also through a proxy", limit = null) { client ->
            val api = client.extend { dns = Dns.fixed("other.test", OUTER) }
            api.get<String>(url()) shouldBe "inner"
            TestServer.start(Reply.ok("proxy")).use { proxy ->
                api.get<String>(url()) { proxies = Proxies.of(proxy.origin()) } shouldBe "proxy"
            }
        }

        withTwins("a proxy refuses a host that the resolver is for, and the error's remedy works") { client ->
            val api = client.extend { dns = toOuter }
            TestServer.start(Reply.ok("proxy")).use { proxy ->
                val all = Proxies.of(proxy.origin())
                val error = failsWith<IllegalArgumentException> { api.get(url()) { proxies = all } }
                api.get<String>(url()) { proxies = all.withExceptions("localhost") } shouldBe "outer"
                error.message shouldContain "Proxies.withExceptions"
                proxy.connectionsAccepted() shouldBe 0
            }
        }
    })
