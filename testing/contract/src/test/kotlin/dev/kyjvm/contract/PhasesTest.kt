package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.Proxies
import dev.kyjvm.http.Body
import dev.kyjvm.http.NetworkPhase
import dev.kyjvm.http.NetworkPhase.BODY
import dev.kyjvm.http.NetworkPhase.CONNECT
import dev.kyjvm.http.NetworkPhase.DNS
import dev.kyjvm.http.NetworkPhase.FIRST_BYTE
import dev.kyjvm.http.NetworkPhase.TLS
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeIn
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.coroutineScope
import java.net.InetAddress
import java.net.InetSocketAddress
import java.net.ServerSocket
import java.net.UnknownHostException
import java.time.Duration
import java.util.concurrent.atomic.AtomicInteger
import kotlin.concurrent.thread
import kotlin.jvm.optionals.getOrNull
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

private val SHORT = 100.milliseconds
private const val CONNECT_TIMEOUT = "no connection within 100 ms; connectTimeout sets this limit"
private const val HALF_A_BODY = "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf"

private val WORDS = mapOf(
    DNS to "during the DNS look-up",
    CONNECT to "while connecting to ",
    TLS to "during the TLS handshake with ",
    FIRST_BYTE to "while waiting for the first byte from ",
    BODY to "while reading the body from ",
)

/** An engine that hides something may leave it out, but must not say anything false. */
private fun Wire.check(error: KyException, phase: NetworkPhase, peer: InetSocketAddress?) = withClue(error.message) {
    val (toldPhase, toldPeer) = when (error) {
        is NetworkException -> error.phase().getOrNull() to error.peerAddress().getOrNull()
        is RequestTimeoutException -> error.phase().getOrNull() to error.peerAddress().getOrNull()
        else -> throw error
    }
    when {
        has(Quirk.HIDES_ITS_CONNECTIONS) -> {
            toldPhase shouldBeIn when (phase) {
                BODY -> listOf(BODY)
                TLS -> listOf(TLS, CONNECT, null)
                else -> listOf(phase, null)
            }
            toldPeer shouldBe null
        }

        else -> {
            toldPhase shouldBe phase
            toldPeer shouldBe peer
            val place = peer?.run { "${address.hostAddress}:$port" }.orEmpty()
            error.message shouldContain "(${WORDS[phase]}$place)"
        }
    }
}

/** On a busy machine a short limit can run out in an earlier phase, so the call is then made again. */
private suspend fun Wire.timesOut(phase: NetworkPhase, peer: InetSocketAddress?, call: suspend () -> Unit) =
    eventually(20.seconds) { shouldThrow<RequestTimeoutException> { call() }.also { check(it, phase, peer) } }

/** The default engine opens WebSockets with the JDK's client. */
private val Wire.forWebSockets get() = if (this == Wire.CIO) Wire.JDK else this

private fun KyClient.once() = extend { retry(0) }

private fun KyClient.hurried() = once().extend { timeout = SHORT }

private fun KyClient.hurriedToConnect() = once().extend {
    timeout = 60.seconds
    connectTimeout = SHORT
}

class PhasesTest :
    FunSpec({
        served("every engine knows that a POST was waiting for the server", Reply.stall()) { api, server ->
            val error = shouldThrow<RequestTimeoutException> {
                api.post("x") {
                    body(Body.of("a"))
                    timeout = 1.seconds
                }
            }
            server.received().size shouldBe 1
            error.phase shouldBe FIRST_BYTE
        }

        val refusing = autoClose(RefusingPort())
        val dead = autoClose(DeadHost())
        val silent = autoClose(SilentServer())
        val blocked = autoClose(BlockedResolver())

        onEachEngine("an unknown name fails in the look-up", limit = Limit.OWN_ADDRESSES) { api ->
            val unknown = Dns { throw UnknownHostException("$it is not in the zone") }
            val error = runCatching { api.once().get("http://shop.test/") { dns = unknown } }.exceptionOrNull()
            check(error as? NetworkException ?: throw checkNotNull(error), DNS, null)
            error.message shouldContain "shop.test is not in the zone"
        }

        onEachEngine("a refusal fails in connecting, and names the address once") { api ->
            val error = shouldThrow<NetworkException> { api.once().post(refusing.address.url()) }
            check(error, CONNECT, refusing.address)
            error.message.orEmpty().substringAfter(refusing.address.url()).substringBefore("(while") shouldNotContain
                "127.0.0.1"
        }

        onEachEngine("a proxy that refuses is the address that is named") { api ->
            val error = shouldThrow<NetworkException> {
                api.once().post(silent.address.url()) { proxies = Proxies.of(refusing.address.url()) }
            }
            check(error, CONNECT, refusing.address)
        }

        onEachEngine("an untrusted certificate fails in the handshake") { api ->
            tlsServer(local).use { server ->
                val error = shouldThrow<NetworkException> { api.once().post(server.https("127.0.0.1")) }
                check(error, TLS, onLoopback(server.port()))
            }
        }

        onEachEngine("a handshake that the server cuts is named") { api ->
            ServerSocket(0, 10, InetAddress.getByName("127.0.0.1")).use { listener ->
                thread(isDaemon = true) {
                    runCatching { while (true) listener.accept().use { it.getInputStream().read(ByteArray(16_384)) } }
                }
                val url = onLoopback(listener.localPort).url("https")
                shouldThrow<NetworkException> { api.once().post(url) }.phase shouldBe TLS
            }
        }

        onEachEngine("connectTimeout ends a tunnel that hangs") { api ->
            val proxied = api.hurriedToConnect().extend { proxies = Proxies.of(silent.address.url()) }
            val url = refusing.address.url("https")
            shouldThrow<RequestTimeoutException> { proxied.post(url) }.message shouldContain CONNECT_TIMEOUT
            val isCovered = !has(Quirk.HIDES_ITS_CONNECTIONS)
            val error =
                shouldThrow<RequestTimeoutException> { proxied.get(url) { if (!isCovered) timeout = 1.seconds } }
            (CONNECT_TIMEOUT in error.message.orEmpty()) shouldBe isCovered
        }

        served("a hang-up fails before the first byte", Reply.raw("")) { api, server ->
            check(shouldThrow<NetworkException> { api.once().post("x") }, FIRST_BYTE, onLoopback(server.port()))
        }

        served("a cut body fails in the body", Reply.raw(HALF_A_BODY)) { api, server ->
            check(shouldThrow<NetworkException> { api.once().post("x") }, BODY, onLoopback(server.port()))
        }

        onEachEngine("timeout names the phase in which it ran out") { api ->
            timesOut(CONNECT, dead.address) { api.hurried().get(dead.address.url()) }
            timesOut(TLS, silent.address) { api.hurried().get(silent.address.url("https")) }
            timesOut(FIRST_BYTE, silent.address) { api.hurried().get(silent.address.url()) }
            TestServer.start(Reply.raw(HALF_A_BODY).thenStall()).use { server ->
                timesOut(BODY, onLoopback(server.port())) { api.hurried().get(server.url("/")) }
            }
        }

        for (style in Style.direct) {
            onEachEngine("connectTimeout ends a connect and a handshake that hang ($style)") { api ->
                timesOut(CONNECT, dead.address) { style.text(api.hurriedToConnect(), dead.address.url()) }
                    .message shouldContain CONNECT_TIMEOUT
                timesOut(TLS, silent.address) { style.text(api.hurriedToConnect(), silent.address.url("https")) }
                    .message shouldContain CONNECT_TIMEOUT
            }

            onEachEngine("connectTimeout ends a look-up that hangs ($style)", limit = Limit.OWN_ADDRESSES) { api ->
                val client = api.hurriedToConnect().extend { dns = blocked }
                val error = runCatching { style.text(client, "http://shop.test/") }.exceptionOrNull()
                check(error as? RequestTimeoutException ?: throw checkNotNull(error), DNS, null)
                error.message shouldContain CONNECT_TIMEOUT
            }
        }

        onEachEngine("connectTimeout holds for each of many calls to one dead host") { api ->
            coroutineScope {
                List(10) {
                    async {
                        shouldThrow<RequestTimeoutException> { api.hurriedToConnect().get(dead.address.url("https")) }
                    }
                }.awaitAll().forEach { it.message shouldContain CONNECT_TIMEOUT }
            }
        }

        onEachEngine("a look-up that was given up holds up no later call", limit = Limit.OWN_ADDRESSES) { api ->
            val asked = AtomicInteger()
            val hangsOnce = Dns {
                if (asked.getAndIncrement() == 0) blocked.lookUp(it) else listOf(InetAddress.getByName("127.0.0.1"))
            }
            TestServer.start(Reply.ok("ok")).use { server ->
                val client = api.once().extend { dns = hangsOnce }
                val url = "http://shop.test:${server.port()}/"
                val error = runCatching { client.get(url) { connectTimeout = SHORT } }.exceptionOrNull()
                if (error !is RequestTimeoutException) throw checkNotNull(error)
                eventually(20.seconds) { asked.get() shouldBe 1 }
                client.get<String>(url) shouldBe "ok"
            }
        }

        served("connectTimeout spares a slow server", Reply.ok("ok").after(Duration.ofMillis(300))) { api, _ ->
            eventually(20.seconds) { api.hurriedToConnect().post<String>("x") shouldBe "ok" }
        }

        onEachEngine("a WebSocket's failures name their phase") { api ->
            with(forWebSockets) {
                val refused = shouldThrow<NetworkException> { api.once().webSocket(refusing.address.url("ws")) {} }
                check(refused, CONNECT, refusing.address)
                timesOut(FIRST_BYTE, silent.address) { api.hurried().webSocket(silent.address.url("ws")) {} }
            }
        }

        onEachEngine("connectTimeout holds for a WebSocket") { api ->
            with(forWebSockets) {
                timesOut(CONNECT, dead.address) { api.hurriedToConnect().webSocket(dead.address.url("ws")) {} }
                    .message shouldContain CONNECT_TIMEOUT
                timesOut(TLS, silent.address) { api.hurriedToConnect().webSocket(silent.address.url("wss")) {} }
                    .message shouldContain CONNECT_TIMEOUT
            }
        }
    })
