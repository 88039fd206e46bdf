package dev.kyjvm.contract

import dev.kyjvm.contract.Nginx.Site
import dev.kyjvm.contract.websocket.WsServer
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.Proxies
import dev.kyjvm.http.Response
import dev.kyjvm.http.Timings
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThanOrEqualTo
import io.kotest.matchers.shouldBe
import java.net.InetAddress
import java.net.InetSocketAddress
import java.time.Duration
import java.util.concurrent.CountDownLatch
import kotlin.jvm.optionals.getOrNull

private val PAUSE = Duration.ofMillis(100)

private fun Timings.network() =
    mapOf("dns" to dns(), "connect" to connect(), "tls" to tls(), "firstByte" to firstByte(), "body" to body())
        .filterValues { it.isPresent }.mapValues { it.value.get() }

/** The phases are those that happened, less what this engine cannot see. */
private fun Wire.check(response: Response, peer: InetSocketAddress, isReused: Boolean, vararg opening: String) {
    val timings = response.timings()
    val isHidden = has(Quirk.HIDES_ITS_CONNECTIONS)
    // The JDK's client shows when it begins to write only for a request with a body.
    val showsWriting = !isHidden || response.request().method() == "POST"
    val seen = opening.filter { !isHidden } + listOfNotNull("firstByte".takeIf { showsWriting })
    withClue(timings) {
        timings.network().keys - "body" shouldBe seen.toSet()
        timings.total().get() shouldBeGreaterThanOrEqualTo timings.network().values.fold(Duration.ZERO, Duration::plus)
        timings.connectionReused().getOrNull() shouldBe isReused.takeUnless { isHidden }
        response.peerAddress().getOrNull() shouldBe peer.takeUnless { isHidden }
    }
}

private fun Wire.checkSecond(response: Response, peer: InetSocketAddress, vararg opening: String) =
    if (has(Quirk.NO_HTTP_2)) check(response, peer, false, *opening) else check(response, peer, true)

class TimingsTest :
    FunSpec({
        val nginx = autoClose(Nginx())
        val ws = autoClose(WsServer())
        val tinyproxy = autoClose(Tinyproxy())
        val socks = autoClose(Microsocks())

        for (style in Style.direct) {
            served("only a new connection has a time to connect ($style)", Reply.ok("ok")) { api, server ->
                suspend fun post(): Response = when (style) {
                    Style.SUSPEND -> api.post("x")
                    else -> style.java(Ky.of(api).post("x"), { send() }, { send() })
                }
                val first = post()
                check(first, onLoopback(server.port()), false, "connect")
                first.protocol().get() shouldBe "HTTP/1.1"
                first.timings().queue().get() shouldBe Duration.ZERO
                first.timings().body().isPresent shouldBe true
                checkSecond(post(), onLoopback(server.port()), "connect")
            }
        }

        onEachEngine("a name has a look-up, and https a handshake") { api ->
            tlsServer(local).use { server ->
                val secure = api.extend { tls = trusting }
                check(secure.get(server.https()), onLoopback(server.port()), false, "dns", "connect", "tls")
                checkSecond(secure.get(server.https()), onLoopback(server.port()), "dns", "connect", "tls")
            }
        }

        onEachEngine("a slow resolver shows in dns", limit = Limit.OWN_ADDRESSES) { api ->
            TestServer.start(Reply.ok("ok")).use { server ->
                val response = api.get("http://shop.test:${server.port()}/") {
                    dns = Dns {
                        Thread.sleep(PAUSE.toMillis())
                        listOf(InetAddress.getByName("127.0.0.1"))
                    }
                }
                check(response, onLoopback(server.port()), false, "dns", "connect")
                response.timings().dns().get() shouldBeGreaterThanOrEqualTo PAUSE
            }
        }

        onEachEngine("the peer is the address that answered", limit = Limit.OWN_ADDRESSES) { api ->
            TestServer.start(Reply.ok("ok")).use { server ->
                val response = api.get("http://shop.test:${server.port()}/") {
                    dns = Dns { listOf("127.0.0.2", "127.0.0.1").map(InetAddress::getByName) }
                }
                response.peerAddress().get() shouldBe onLoopback(server.port())
            }
        }

        served("a slow server shows in firstByte", Reply.ok("ok").after(PAUSE)) { api, _ ->
            val timings = api.get("x").timings()
            val wait = if (has(Quirk.HIDES_ITS_CONNECTIONS)) timings.total() else timings.firstByte()
            wait.get() shouldBeGreaterThanOrEqualTo PAUSE
        }

        onEachEngine("a streamed body has its time once it has ended") { api ->
            val release = CountDownLatch(1)
            val reply = Reply.stream { out ->
                out.write("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\no".toByteArray())
                out.flush()
                release.await()
                Thread.sleep(PAUSE.toMillis())
                out.write("k".toByteArray())
            }
            TestServer.start(reply).use { server ->
                api.open(server.url("/")) { open ->
                    open.response.timings().body().isPresent shouldBe false
                    release.countDown()
                    open.text() shouldBe "ok"
                    open.response.timings().body().get() shouldBeGreaterThanOrEqualTo PAUSE
                }
            }
        }

        served("the protocol is the reply's", Reply.raw("HTTP/1.0 200 OK\r\nContent-Length: 2\r\n\r\nok")) { api, _ ->
            // The JDK's client has no name for HTTP/1.0.
            api.get("x").protocol().get() shouldBe if (has(Quirk.CALLS_HTTP_1_0_HTTP_1_1)) "HTTP/1.1" else "HTTP/1.0"
        }

        onEachEngine("HTTP/2 is named, and its connection is reused", nginx.available) { api ->
            val secure = api.extend { tls = trusting }
            val url = nginx.url(Site.HTTP_2) + "about"
            val peer = onLoopback(nginx.port, nginx.address(Site.HTTP_2))
            val first = secure.get(url)
            first.protocol().get() shouldBe if (has(Quirk.NO_HTTP_2)) "HTTP/1.1" else "HTTP/2"
            check(first, peer, false, "connect", "tls")
            checkSecond(secure.get(url), peer, "connect", "tls")
        }

        onEachEngine("after a redirect, the facts are those of the last hop") { api ->
            TestServer.start(Reply.ok("ok")).use { last ->
                TestServer.start(Reply.status(302).header("Location", last.url("/"))).use { first ->
                    check(api.get(first.url("/")), onLoopback(last.port()), false, "connect")
                }
            }
        }

        onEachEngine("the peer of a proxied request is the proxy", tinyproxy.available) { api ->
            TestServer.start(Reply.ok("ok")).use { server ->
                val response = api.get(server.url("/")) {
                    proxies = Proxies.of("http://ada:s3cret@127.0.0.1:${tinyproxy.port}")
                }
                check(response, onLoopback(tinyproxy.port), false, "connect")
            }
        }

        onEachEngine("a tunnel is part of connecting", tinyproxy.available, Limit.CREDENTIALS_FOR_CONNECT) { api ->
            tlsServer(local).use { server ->
                val response = api.get(server.https("127.0.0.1")) {
                    tls = trusting
                    proxies = Proxies.of("http://ada:s3cret@127.0.0.1:${tinyproxy.port}")
                }
                check(response, onLoopback(tinyproxy.port), false, "connect", "tls")
            }
        }

        onEachEngine("the peer behind SOCKS is the proxy", socks.available, Limit.SOCKS) { api ->
            TestServer.start(Reply.ok("ok")).use { server ->
                val response = api.get(server.url("/")) { proxies = Proxies.of("socks5://127.0.0.1:${socks.port}") }
                check(response, onLoopback(socks.port), false, "connect")
            }
        }

        onEachEngine("a WebSocket's handshake has a protocol, and timings where the engine shows them", ws.available) {
            val handshake = it.webSocket(ws.at("echo").url) { handshake }
            handshake.protocol().get() shouldBe "HTTP/1.1"
            // The default engine opens WebSockets with the JDK's client.
            (if (this == Wire.CIO) Wire.JDK else this).check(handshake, onLoopback(ws.port), false, "connect")
        }
    })
