package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.Options
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.Nginx.Site
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.ExchangeTrace
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.http.NetworkPhase
import dev.kyjvm.http.Request
import dev.kyjvm.netty.NettyEngine
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldContain
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.future.await
import okhttp3.EventListener
import okhttp3.OkHttp
import okhttp3.OkHttpClient
import java.io.IOException
import java.net.InetAddress
import java.net.ServerSocket
import java.net.SocketAddress
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

/** Gives every request up just before it is written. */
private class VetoingTrace : ExchangeTrace {
    val steps = CopyOnWriteArrayList<String>()

    override fun queued() {
        steps += "queued"
    }

    override fun lookingUp() {
        steps += "lookingUp"
    }

    override fun connecting(address: SocketAddress?) {
        steps += "connecting"
    }

    override fun shakingHands() {
        steps += "shakingHands"
    }

    override fun sending(peer: SocketAddress?, isReused: Boolean?) = false.also { steps += "sending" }

    override fun sendingUnobserved() = false.also { steps += "sendingUnobserved" }

    override fun failedIn(phase: NetworkPhase, isConnectTimeout: Boolean) {
        steps += "failedIn"
    }
}

private val observingEngines = mapOf<String, () -> Engine>(
    "NETTY" to { NettyEngine.create() },
    "OKHTTP" to { OkHttpEngine.create() },
    "OKHTTP with the user's listener" to {
        OkHttpEngine.of(OkHttpClient.Builder().eventListener(object : EventListener() {}).build())
    },
)

private fun requestTo(url: String, trace: ExchangeTrace) =
    EngineRequest.of(Request.of("GET", url), null, -1, Options.builder().tls(trusting).build()).withTrace(trace)

private fun resolvingTo(vararg addresses: String) = Dns { addresses.map(InetAddress::getByName) }

/** What the engines that see every step of connecting report, beyond what all engines must. */
class TraceTest :
    FunSpec({
        val nginx = autoClose(Nginx())

        for ((name, create) in observingEngines) {
            for ((kind, open) in mapOf("request" to Engine::open, "WebSocket" to Engine::openWebSocket)) {
                test("a $kind that is given up writes nothing [$name]") {
                    ServerSocket(0, 1, InetAddress.getByName("127.0.0.1")).use { server ->
                        val trace = VetoingTrace()
                        create().use { engine ->
                            open(engine, requestTo("http://localhost:${server.localPort}/", trace)).use {
                                shouldThrow<IOException> { it.head().await() }
                            }
                        }
                        trace.steps.distinct() shouldBe listOf("lookingUp", "connecting", "sending")
                        server.accept().use { it.getInputStream().read() shouldBe -1 }
                    }
                }

                test("closing a $kind in its handshake fails the head, and drops the socket [$name]") {
                    ServerSocket(0, 1, InetAddress.getByName("127.0.0.1")).use { server ->
                        create().use { engine ->
                            val exchange =
                                open(engine, requestTo("https://127.0.0.1:${server.localPort}/", VetoingTrace()))
                            val head = exchange.head()
                            server.accept().use { socket ->
                                socket.soTimeout = 20_000
                                socket.getInputStream().read()
                                exchange.close()
                                head.isCompletedExceptionally shouldBe true
                                socket.getInputStream().readAllBytes()
                            }
                        }
                    }
                }
            }

            test("a stream that is given up leaves its HTTP/2 connection usable [$name]").config(nginx.available) {
                create().use { own ->
                    val url = nginx.url(Site.HTTP_2) + "about"
                    val api = ky.create {
                        engine = own
                        tls = trusting
                    }
                    api.get(url)
                    val trace = VetoingTrace()
                    own.open(requestTo(url, trace)).use { shouldThrow<IOException> { it.head().await() } }
                    trace.steps shouldContain "sending"
                    api.get(url).timings().connectionReused().get() shouldBe true
                }
            }

            test("a failure of TLS names the address that answered, not the one that refused [$name]") {
                tlsServer(local).use { server ->
                    create().use { own ->
                        val error = shouldThrow<NetworkException> {
                            ky.get("https://shop.test:${server.port()}/") {
                                engine = own
                                dns = resolvingTo("127.0.0.2", "127.0.0.1")
                                retry(0)
                            }
                        }
                        // OkHttp 5 throws the first failure, whose address must then be named.
                        val isAboutRefusal = "ConnectException" in error.message.orEmpty()
                        error.phase().get() shouldBe if (isAboutRefusal) NetworkPhase.CONNECT else NetworkPhase.TLS
                        error.peerAddress().get() shouldBe
                            onLoopback(server.port(), if (isAboutRefusal) "127.0.0.2" else "127.0.0.1")
                    }
                }
            }

            val races = name == "NETTY" || !OkHttp.VERSION.startsWith("4.")
            test("a handshake that hangs names the winner of the race [$name]").config(races) {
                SilentServer().use { silent ->
                    DeadHost(onLoopback(silent.address.port, "127.0.0.2")).use {
                        create().use { own ->
                            eventually(20.seconds) {
                                val error = shouldThrow<RequestTimeoutException> {
                                    ky.get("https://shop.test:${silent.address.port}/") {
                                        engine = own
                                        dns = resolvingTo("127.0.0.2", "127.0.0.1")
                                        connectTimeout = 500.milliseconds
                                        retry(0)
                                    }
                                }
                                error.phase().get() shouldBe NetworkPhase.TLS
                                error.peerAddress().get() shouldBe silent.address
                            }
                        }
                    }
                }
            }

            test("whatever a resolver throws is the cause of the failure [$name]") {
                create().use { own ->
                    for (thrown in listOf(
                        IOException("no zone"),
                        ArithmeticException("no zone"),
                        NotImplementedError(),
                    )) {
                        val error = shouldThrow<Throwable> {
                            ky.get("http://shop.test/") {
                                engine = own
                                dns = Dns { throw thrown }
                                retry(0)
                            }
                        }
                        generateSequence(error) { it.cause }.toList() shouldContain thrown
                    }
                }
            }
        }
    })
