package dev.kyjvm.contract.outside

import dev.kyjvm.KyClient
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.authority
import dev.kyjvm.contract.https
import dev.kyjvm.contract.issued
import dev.kyjvm.contract.local
import dev.kyjvm.contract.tlsServer
import dev.kyjvm.contract.trusting
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.JdkEngine
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.engine.Tls
import dev.kyjvm.engine.UnprocessedRequestException
import dev.kyjvm.http.Body
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.shouldNotBe
import io.kotest.matchers.string.shouldContain
import okhttp3.CertificatePinner
import okhttp3.tls.HandshakeCertificates
import okhttp3.tls.HeldCertificate
import java.net.InetAddress
import java.nio.ByteBuffer
import java.security.cert.CertificateException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.atomic.AtomicInteger
import javax.net.ServerSocketFactory
import javax.net.ssl.SSLServerSocket
import kotlin.time.Duration.Companion.milliseconds

private fun HeldCertificate.pin() = CertificatePinner.pin(certificate)

/** Echoes the body, to a client that has a certificate from [authority]. */
private fun serverThatNeedsACertificate(): TestServer {
    val sockets = HandshakeCertificates.Builder().heldCertificate(local).addTrustedCertificate(authority.certificate)
        .build().sslContext().serverSocketFactory
    val demanding = object : ServerSocketFactory() {
        override fun createServerSocket(port: Int) = createServerSocket(port, 0)

        override fun createServerSocket(port: Int, backlog: Int) =
            createServerSocket(port, backlog, InetAddress.getLoopbackAddress())

        override fun createServerSocket(port: Int, backlog: Int, address: InetAddress) =
            (sockets.createServerSocket(port, backlog, address) as SSLServerSocket).apply { needClientAuth = true }
    }
    return TestServer.start(demanding) { Reply.ok(it.text()) }
}

private suspend fun KyClient.refusalOf(server: TestServer, settings: Tls): String? {
    val error = shouldThrow<NetworkException> { get(server.https()) { tls = settings } }
    error.attempts shouldBe 1
    server.received().shouldBeEmpty()
    return generateSequence<Throwable>(error) { it.cause }.first { it is CertificateException }.message
}

/** Fails the first heads as unprocessed, without sending anything. */
private class Refusing(private val inner: Engine, private val refusals: Int) : Engine {
    val opened = AtomicInteger()

    override fun open(request: EngineRequest): Exchange {
        if (opened.incrementAndGet() > refusals) return inner.open(request)
        return object : Exchange {
            override fun head() = CompletableFuture.failedFuture<ResponseHead>(UnprocessedRequestException())

            override fun read() = error("there is no head")

            override fun close() = Unit
        }
    }
}

class OutsideEngineTest :
    FunSpec({
        val netty = autoClose(SmallNettyEngine())
        val jdk = autoClose(JdkEngine.create())
        val api = ky.create { engine = netty }
        val insecure = Tls.system().withInsecureTrustOfAnyServer()

        for ((kind, client) in mapOf("RSA" to issued(), "EC" to issued { ecdsa256() })) {
            test("the managers show an $kind client certificate to a pinned server") {
                val settings = trusting.withPins("localhost", local.pin())
                    .withClientPem(client.certificatePem(), client.privateKeyPkcs8Pem())
                serverThatNeedsACertificate().use { server ->
                    api.post<String>(server.https()) {
                        tls = settings
                        body(Body.of("hello".toByteArray()))
                    } shouldBe "hello"
                }
            }
        }

        test("without a client certificate there is no key manager, and such a server refuses") {
            trusting.withoutClientCertificate().keyManager() shouldBe null
            serverThatNeedsACertificate().use { server ->
                shouldThrow<NetworkException> { api.post(server.https()) { tls = trusting } }
                server.received().shouldBeEmpty()
            }
        }

        test("the trust manager refuses a wrong pin, also in insecure mode") {
            tlsServer(local).use { server ->
                for (settings in listOf(trusting, insecure)) {
                    api.refusalOf(server, settings.withPins("localhost", issued().pin())) shouldContain "is pinned"
                }
            }
        }

        test("it refuses another host's certificate and an unknown authority, but not in insecure mode") {
            for (certificate in listOf(issued("other.test"), issued("localhost") { signedBy(null) })) {
                tlsServer(certificate).use { server ->
                    api.refusalOf(server, trusting) shouldNotBe null
                    api.get<String>(server.https()) { tls = insecure } shouldBe "ok"
                }
            }
        }

        test("it checks IPv4 and IPv6 literals") {
            tlsServer(local).use { api.get<String>(it.https("127.0.0.1")) { tls = trusting } shouldBe "ok" }
            tlsServer(local, "::1").use { api.get<String>(it.https("[::1]")) { tls = trusting } shouldBe "ok" }
        }

        test("it refuses every server where the engine names no host, also in insecure mode") {
            SmallNettyEngine { null }.use { nameless ->
                tlsServer(local).use { server ->
                    for (settings in listOf(trusting, insecure)) {
                        api.extend { engine = nameless }.refusalOf(server, settings) shouldContain "name is not known"
                    }
                }
            }
        }

        test("an exchange that has ended is not read again") {
            netty.steps.clear()
            tlsServer(local).use { api.get<String>(it.https()) { tls = trusting } shouldBe "ok" }
            netty.steps shouldBe listOf("read")
        }

        test("a blocking call runs a blocking exchange on its own thread") {
            val own = SmallBlockingEngine()
            TestServer.start(Reply.ok("ok")).use { server ->
                Ky.create { it.engine(own) }.get(server.url("/")).blocking().text() shouldBe "ok"
            }
            own.steps shouldBe listOf("awaitHead(true)", "awaitChunk").map { it to Thread.currentThread() }
        }

        test("a suspending call runs a blocking exchange on a worker") {
            val own = SmallBlockingEngine()
            val caller = Thread.currentThread()
            TestServer.start(Reply.ok("ok")).use { ky.get<String>(it.url("/")) { engine = own } shouldBe "ok" }
            own.steps.map { it.first } shouldBe listOf("awaitHead(false)", "awaitChunk")
            own.steps.filter { it.second == caller }.shouldBeEmpty()
        }

        test("a timeout ends the wait of a blocking exchange") {
            TestServer.start(Reply.stall()).use { server ->
                shouldThrow<RequestTimeoutException> {
                    ky.post(server.url("/")) {
                        engine = SmallBlockingEngine()
                        timeout = 200.milliseconds
                    }
                }
                server.awaitClientClose()
            }
        }

        suspend fun post(through: Engine, server: TestServer, content: Body) = ky.post(server.url("/")) {
            engine = through
            body(content)
        }

        test("an unprocessed POST is sent again 20 times, and no more") {
            TestServer.start(Reply.ok("")).use { server ->
                post(Refusing(jdk, 20), server, Body.of(ByteArray(100_000))).status() shouldBe 200
                shouldThrow<NetworkException> { post(Refusing(jdk, 21), server, Body.of(ByteArray(1))) }
                    .message shouldContain "without acting on it"
                server.received().map { it.text().length } shouldBe listOf(100_000)
            }
        }

        test("an unprocessed POST with a one-shot body fails") {
            TestServer.start(Reply.ok("")).use { server ->
                shouldThrow<NetworkException> { post(Refusing(jdk, 1), server, Body.ofStream("a".byteInputStream())) }
                server.received().shouldBeEmpty()
            }
        }

        test("a POST that has been answered is not sent again, whatever its body fails with") {
            val mistaken = Engine { request ->
                object : Exchange by jdk.open(request) {
                    override fun read() = CompletableFuture.failedFuture<ByteBuffer?>(UnprocessedRequestException())
                }
            }
            TestServer.start(Reply.ok("ok")).use { server ->
                shouldThrow<NetworkException> { post(mistaken, server, Body.of(ByteArray(1))) }
                server.received().size shouldBe 1
            }
        }

        test("a request that is rebuilt around its body keeps its bytes") {
            val request = dev.kyjvm.http.Request.of("POST", "http://localhost/")
            val first = EngineRequest.ofBytes(request, byteArrayOf(1, 2), ky.options())
            val rebuilt = EngineRequest.of(request, first.body(), first.contentLength(), ky.options())
            rebuilt.bodyBytes() shouldBe byteArrayOf(1, 2)
            rebuilt.body()?.read()?.get() shouldBe ByteBuffer.wrap(byteArrayOf(1, 2))
            rebuilt.body()?.read()?.get() shouldBe null
        }
    })
