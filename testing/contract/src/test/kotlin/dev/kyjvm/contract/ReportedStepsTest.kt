package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.Options
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.Wire.CIO
import dev.kyjvm.contract.Wire.CIO_ALONE
import dev.kyjvm.contract.Wire.JDK
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.Exchange
import dev.kyjvm.engine.ExchangeTrace
import dev.kyjvm.engine.Proxies
import dev.kyjvm.http.NetworkPhase
import dev.kyjvm.http.Request
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.future.await
import okhttp3.tls.HandshakeCertificates
import java.io.IOException
import java.net.InetAddress
import java.net.InetSocketAddress
import java.net.ServerSocket
import java.net.Socket
import java.net.SocketAddress
import java.nio.channels.SocketChannel
import java.time.Duration
import java.util.Optional
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.CountDownLatch
import kotlin.time.Duration.Companion.milliseconds

private const val PATIENCE_MILLIS = 10_000
private val FIRST = InetAddress.getByName("127.0.0.1")
private val SECOND = InetAddress.getByName("127.0.0.2")

private class NotedSteps(private val allowsSending: Boolean = true) : ExchangeTrace {
    val all = CopyOnWriteArrayList<String>()

    override fun queued() = note("queued")

    override fun lookingUp() = note("lookingUp")

    override fun connecting(address: SocketAddress?) = note("connecting ${hostOf(address)}")

    override fun shakingHands() = note("shakingHands")

    override fun sending(peer: SocketAddress?, isReused: Boolean?) =
        allowsSending.also { note("sending ${hostOf(peer)}" + if (isReused == true) " again" else "") }

    override fun sendingUnobserved() = allowsSending.also { note("unobserved") }

    override fun failedIn(phase: NetworkPhase, isConnectTimeout: Boolean) = note("failed $phase")

    private fun hostOf(address: SocketAddress?) = (address as InetSocketAddress?)?.address?.hostAddress

    private fun note(step: String) {
        all += step
    }
}

private fun Engine.start(
    method: String,
    url: String,
    steps: NotedSteps,
    settings: Options.Builder.() -> Unit = {},
): Exchange {
    val options = Options.builder().tls(trusting).proxies(Proxies.none()).apply(settings).build()
    val request = Request.of(if (method == "WebSocket") "GET" else method, url)
    val outgoing = when (method) {
        "POST" -> EngineRequest.ofBytes(request, byteArrayOf(1), options)
        else -> EngineRequest.of(request, null, -1, options)
    }.withTrace(steps)
    return if (method == "WebSocket") openWebSocket(outgoing) else open(outgoing)
}

private suspend fun Wire.stepsOf(method: String, url: String, settings: Options.Builder.() -> Unit = {}) =
    NotedSteps().also { steps ->
        create().use { engine -> engine.start(method, url, steps, settings).use { runCatching { it.head().await() } } }
    }.all

private fun listener() = ServerSocket(0, 1, FIRST).apply { soTimeout = PATIENCE_MILLIS }

/** Throws if the client leaves the connection open. */
private fun Socket.readUntilClosed() = use {
    soTimeout = PATIENCE_MILLIS
    getInputStream().readAllBytes()
}

/** What CIO, the JDK's client and the fallback between them tell a request's trace. */
class ReportedStepsTest :
    FunSpec({
        for (wire in listOf(CIO, CIO_ALONE)) {
            test("the look-up, each address and the handshake are reported in order [$wire]") {
                tlsServer(local).use { server ->
                    wire.stepsOf("GET", server.https()) { dns { listOf(SECOND, FIRST) } } shouldBe listOf(
                        "lookingUp",
                        "connecting 127.0.0.2",
                        "connecting 127.0.0.1",
                        "shakingHands",
                        "sending 127.0.0.1",
                    )
                    wire.stepsOf("POST", server.https("127.0.0.1")) shouldBe
                        listOf("connecting 127.0.0.1", "shakingHands", "sending 127.0.0.1")
                }
            }

            test("behind a proxy, the look-up and the peer are the proxy's [$wire]") {
                TestServer.start(Reply.ok("proxied")).use { proxy ->
                    val steps = wire.stepsOf("GET", "http://127.0.0.2:${proxy.port()}/") {
                        proxies(Proxies.of("localhost:${proxy.port()}"))
                    }
                    listOf(steps.first(), steps.last()) shouldBe listOf("lookingUp", "sending 127.0.0.1")
                    proxy.received().single().target() shouldBe "http://127.0.0.2:${proxy.port()}/"
                }
            }

            test("a close fails the head while the resolver blocks, and no connection follows [$wire]") {
                TestServer.start(Reply.ok("ok")).use { server ->
                    val asked = CountDownLatch(1)
                    val answer = CompletableFuture<List<InetAddress>>()
                    val steps = NotedSteps()
                    wire.create().use { engine ->
                        val exchange = engine.start("GET", "http://localhost:${server.port()}/", steps) {
                            dns {
                                asked.countDown()
                                answer.join()
                            }
                        }
                        asked.await()
                        exchange.close()
                        exchange.head().isCompletedExceptionally shouldBe true
                        answer.complete(listOf(FIRST))
                        engine.start("GET", server.url("/"), NotedSteps()).use { it.head().await() }
                    }
                    steps.all shouldBe listOf("lookingUp")
                    server.connectionsAccepted() shouldBe 1
                }
            }

            test("a silent address leaves the next one its share of connectTimeout [$wire]") {
                TestServer.start(Reply.ok("ok")).use { server ->
                    // Once its queue is full, a listener that accepts nothing lets connections hang.
                    ServerSocket(server.port(), 1, SECOND).use { full ->
                        val waiting = List(4) { SocketChannel.open().apply { configureBlocking(false) } }
                        waiting.forEach { it.connect(full.localSocketAddress) }
                        wire.stepsOf("GET", "http://localhost:${server.port()}/") {
                            dns { listOf(SECOND, FIRST) }
                            connectTimeout(Duration.ofMillis(200))
                        }.last() shouldBe "sending 127.0.0.1"
                        waiting.forEach { it.close() }
                    }
                }
            }
        }

        for (wire in listOf(CIO, CIO_ALONE, JDK)) {
            for (method in listOf("GET", "POST", "WebSocket")) {
                test("a $method that the library has given up is not written [$wire]") {
                    TestServer.start(Reply.ok("ok")).use { server ->
                        wire.create().use { engine ->
                            engine.start(method, server.url("/lost"), NotedSteps(allowsSending = false)).use {
                                shouldThrow<IOException> { it.head().await() }.message shouldContain "given up"
                            }
                            engine.start("GET", server.url("/later"), NotedSteps()).use { it.head().await() }
                        }
                        server.received().map { it.target() } shouldBe listOf("/later")
                    }
                }

                test("a close in the handshake of a $method fails the head, and closes the socket [$wire]") {
                    listener().use { silent ->
                        wire.create().use { engine ->
                            val exchange = engine.start(method, "https://127.0.0.1:${silent.localPort}/", NotedSteps())
                            val accepted = silent.accept().apply { getInputStream().read() }
                            exchange.close()
                            exchange.head().isCompletedExceptionally shouldBe true
                            accepted.readUntilClosed()
                        }
                    }
                }
            }

            test("the protocol is that of the status line [$wire]") {
                val replies = listOf("1.0", "1.1").map { Reply.raw("HTTP/$it 200 OK\r\nConnection: close\r\n\r\n") }
                TestServer.start(*replies.toTypedArray()).use { server ->
                    val first = if (wire.has(Quirk.CALLS_HTTP_1_0_HTTP_1_1)) "HTTP/1.1" else "HTTP/1.0"
                    wire.withClient { api -> replies.map { api.get(server.url("/")).protocol().get() } } shouldBe
                        listOf(first, "HTTP/1.1")
                }
            }
        }

        test("the JDK's client shows when a request with a body is about to be written") {
            tlsServer(local).use { server ->
                JDK.stepsOf("POST", server.https()) shouldBe listOf("connecting null", "unobserved", "sending null")
                JDK.stepsOf("GET", server.https()) shouldBe listOf("unobserved")
            }
        }

        test("on the JDK's client, a timeout finds a POST still connecting") {
            listener().use { silent ->
                JDK.withClient { api ->
                    TestServer.start(Reply.ok("ok")).use { api.get(it.url("/starts-the-client")) }
                    shouldThrow<RequestTimeoutException> {
                        api.post("https://127.0.0.1:${silent.localPort}/") { timeout = 300.milliseconds }
                    }.phase().get() shouldBe NetworkPhase.CONNECT
                }
            }
        }

        for (method in listOf("GET", "WebSocket")) {
            test("the JDK's client ends the stalled handshake of a $method by itself, and closes the socket") {
                listener().use { silent ->
                    JDK.stepsOf(method, "https://127.0.0.1:${silent.localPort}/") {
                        connectTimeout(Duration.ofMillis(200))
                    }.last() shouldBe "failed CONNECT"
                    silent.accept().readUntilClosed()
                }
            }
        }

        test("the JDK's client takes a connectTimeout of any length") {
            TestServer.start(Reply.ok("ok")).use { server ->
                JDK.stepsOf("GET", server.url("/")) { connectTimeout(Duration.ofSeconds(Long.MAX_VALUE)) }
                server.received().size shouldBe 1
            }
        }

        test("a refused connection of the JDK's client reads well, and proves a POST or a DELETE unsent") {
            val url = listener().use { "http://127.0.0.1:${it.localPort}/" }
            JDK.stepsOf("POST", url) shouldBe listOf("connecting null", "unobserved", "failed CONNECT")
            JDK.stepsOf("DELETE", url) shouldBe listOf("unobserved", "failed CONNECT")
            val error = JDK.withClient { api -> shouldThrow<NetworkException> { api.post(url) } }
            error.message.orEmpty().lowercase() shouldContain
                Regex("connection (was )?refused.* \\(while connecting\\)")
        }

        test("a GET that the JDK's client has sent is not called unsent when its second connection is refused") {
            val once = listener()
            val steps = NotedSteps()
            JDK.create().use { engine ->
                engine.start("GET", "http://127.0.0.1:${once.localPort}/", steps).use { exchange ->
                    once.use { it.accept() }.use { it.getInputStream().read(ByteArray(4096)) }
                    shouldThrow<IOException> { exchange.head().await() }
                }
            }
            steps.all.first { it.startsWith("failed") } shouldBe "failed FIRST_BYTE"
        }

        test("a late alert of TLS 1.3 never proves a request of the JDK's client unsent") {
            val context = HandshakeCertificates.Builder().heldCertificate(local)
                .addTrustedCertificate(authority.certificate).build().sslContext()
            val demanding = AdjustedTlsSockets(context) { needClientAuth = true }
            TestServer.start(demanding) { Reply.ok("ok") }.use { server ->
                JDK.stepsOf("DELETE", server.https()).filter { it.startsWith("failed") }.take(1)
                    .minus("failed FIRST_BYTE").shouldBeEmpty()
            }
        }

        test("a certificate that the JDK's client rejects ends a POST in the handshake") {
            tlsServer(issued("other.test")).use { server ->
                JDK.stepsOf("POST", server.https()) shouldBe listOf("connecting null", "unobserved", "failed TLS")
                JDK.stepsOf("DELETE", server.https()) shouldBe listOf("unobserved", "failed TLS")
            }
        }

        test("after a move to the JDK's client, nothing of CIO's failed connection is given as the reply's") {
            TestServer.start(onlyTls13) { Reply.ok("ok") }.use { server ->
                CIO.stepsOf("POST", server.https("127.0.0.1")) shouldBe
                    listOf("connecting 127.0.0.1", "shakingHands", "connecting null", "unobserved", "sending null")
                val response = CIO.withClient { api -> api.post(server.https()) { tls = trusting } }
                response.peerAddress() shouldBe Optional.empty()
                response.timings().run { listOf(dns(), connect(), tls()) }.filter { it.isPresent }.shouldBeEmpty()
                server.received().size shouldBe 2
            }
        }
    })
