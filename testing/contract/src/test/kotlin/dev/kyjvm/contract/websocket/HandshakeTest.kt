package dev.kyjvm.contract.websocket

import dev.kyjvm.CookieJar
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.Limit
import dev.kyjvm.contract.Microsocks
import dev.kyjvm.contract.Nginx
import dev.kyjvm.contract.Tinyproxy
import dev.kyjvm.contract.onEachEngine
import dev.kyjvm.contract.trusting
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.Proxies
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.maps.shouldNotContainKey
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.coroutineScope
import java.net.InetAddress
import java.net.ServerSocket
import kotlin.time.Duration.Companion.milliseconds

private suspend fun WebSocketScope.seenByServer(): Map<String, String> = receiveJson()

private suspend fun WebSocketScope.echoes() {
    send("hello")
    receive().text() shouldBe "hello"
}

class HandshakeTest :
    FunSpec({
        val ws = autoClose(WsServer())
        val nginx = autoClose(Nginx())
        val tinyproxy = autoClose(Tinyproxy())
        val socks = autoClose(Microsocks())

        onEachEngine("a relative URL opens with the client's headers and the call's parameters", ws.available) { api ->
            val client = api.extend {
                baseUrl = "http://127.0.0.1:${ws.port}/"
                header("X-App", "shop")
                header("Connection", "close")
            }
            val seen = client.webSocket("headers", { searchParam("q", "a&b é%") }) { seenByServer() }
            seen["x-app"] shouldBe "shop"
            seen["host"] shouldBe "127.0.0.1:${ws.port}"
            seen["target"] shouldBe "/headers?q=a%26b+%C3%A9%25"
            listOf("sec-websocket-extensions", "origin", "authorization").forEach(seen::shouldNotContainKey)
        }

        onEachEngine("wss checks the certificate", ws.available) { api ->
            api.webSocket(ws.at("echo").secureUrl, { tls = trusting }) { echoes() }
            val error = shouldThrow<NetworkException> { api.webSocket(ws.at("echo").secureUrl) { } }
            error.attempts() shouldBe 1
        }

        onEachEngine("the server picks a subprotocol, or none", ws.available) { api ->
            api.webSocket(ws.at("echo").url, { subprotocols = listOf("chat.v3", "chat.v2") }) { subprotocol } shouldBe
                "chat.v2"
            api.webSocket(ws.at("echo").url, { header("Sec-WebSocket-Protocol", "a,chat.v2") }) { subprotocol } shouldBe
                "chat.v2"
            api.webSocket(ws.at("echo").url, { subprotocols = listOf("other") }) { subprotocol } shouldBe null
        }

        onEachEngine("cookies go out and come back, each to its own jar", ws.available) { api ->
            val jar = CookieJar.create()
            val client = api.extend { cookies = jar }
            client.webSocket(ws.at("echo", "header=Set-Cookie:+seat=7").url) { handshake.status() } shouldBe 101
            client.webSocket(ws.at("headers").url) { seenByServer()["cookie"] } shouldBe "seat=7"
            coroutineScope {
                (1..8).map { n ->
                    async { api.webSocket(ws.at("echo", "header=X-N:+$n").url) { handshake.headers()["X-N"] } }
                }
            }.awaitAll() shouldBe (1..8).map { "$it" }
        }

        onEachEngine("a refused token is refreshed", ws.available) { api ->
            val auth = Auth.bearer { "t0" }.refreshWith { "t1" }
            api.webSocket(ws.at("echo", "token=t").url, { use(auth) }) { echoes() }
        }

        onEachEngine("a refusal is an HttpStatusException with its body", ws.available) { api ->
            val error = shouldThrow<HttpStatusException> {
                api.webSocket(ws.at("echo", "token=t").url, { throwHttpErrors = false }) { }
            }
            error.status() shouldBe 401
            error.response().text() shouldBe """{"message":"expired"}"""
            shouldThrow<HttpStatusException> { api.webSocket(ws.at("echo", "most=0").url) { } }.attempts() shouldBe 3
        }

        onEachEngine("a page in the place of a WebSocket is a refusal") { api ->
            TestServer.start(Reply.ok("<html>")).use { server ->
                val error = shouldThrow<HttpStatusException> { api.webSocket(server.url("/")) { } }
                error.status() shouldBe 200
                error.message shouldContain "needs 101"
            }
        }

        onEachEngine("a redirect is followed, without the credentials on another origin", ws.available) { api ->
            val target = ws.at("headers").url
            TestServer.start(
                Reply.raw("HTTP/1.1 307 Go\r\nLocation: $target\r\nContent-Length: 0\r\n\r\n"),
            ).use { server ->
                api.webSocket(server.url("/"), {
                    header("Authorization", "secret")
                }) { seenByServer() } shouldNotContainKey
                    "authorization"
            }
        }

        onEachEngine("a wrong answer to the key is refused") { api ->
            val head = "HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n" +
                "Sec-WebSocket-Accept: s3cret\r\n\r\n"
            TestServer.start { Reply.raw(head) }.use { server ->
                val error = shouldThrow<NetworkException> { api.webSocket(server.url("/")) { } }
                error.message shouldContain "handshake is not valid"
                error.stackTraceToString() shouldNotContain "s3cret"
            }
        }

        onEachEngine("what was not offered is refused", ws.available) { api ->
            for (header in listOf("Sec-WebSocket-Protocol:+mqtt", "Sec-WebSocket-Extensions:+permessage-deflate")) {
                val error = shouldThrow<KyException> { api.webSocket(ws.at("echo", "header=$header").url) { } }
                error.message shouldContain Regex("not offered|not valid")
            }
        }

        onEachEngine("timeout ends a handshake that has no answer, and frees its socket") { api ->
            ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { silent ->
                val url = "ws://127.0.0.1:${silent.localPort}/"
                shouldThrow<RequestTimeoutException> { api.webSocket(url, { timeout = 1000.milliseconds }) { } }
                silent.soTimeout = 20_000
                silent.accept().use {
                    it.soTimeout = 20_000
                    it.getInputStream().readAllBytes().decodeToString() shouldContain "GET / HTTP/1.1"
                }
            }
        }

        onEachEngine("it passes through nginx, also where that offers HTTP/2", ws.available && nginx.available) { api ->
            for (site in listOf(null, Nginx.Site.HTTP_2)) {
                val echo = ws.at("echo")
                api.webSocket("${nginx.url(site)}ws/${ws.port}${echo.target}", { tls = trusting }) {
                    echoes()
                    send(ByteArray(1_000_000) { 7 })
                    receive().bytes() shouldBe ByteArray(1_000_000) { 7 }
                }
                echo.shouldLog("closed 1000")
            }
        }

        fun through(password: String) = Proxies.of("http://ada:$password@127.0.0.1:${tinyproxy.port}")

        onEachEngine(
            "wss tunnels through a proxy",
            ws.available && tinyproxy.available,
            Limit.CREDENTIALS_FOR_CONNECT,
        ) { api ->
            val secure = api.extend { tls = trusting }
            secure.webSocket(ws.at("headers").secureUrl, {
                proxies = through("s3cret")
            }) { seenByServer() } shouldNotContainKey
                "proxy-authorization"
            shouldThrow<NetworkException> {
                secure.webSocket(ws.at("echo").secureUrl, { proxies = through("wrong") }) { }
            }
        }

        onEachEngine(
            "ws tunnels through a proxy",
            ws.available && tinyproxy.available,
            Limit.PLAIN_WEBSOCKET_THROUGH_A_PROXY,
        ) { api ->
            api.webSocket(ws.at("headers").url, { proxies = through("s3cret") }) { seenByServer() } shouldNotContainKey
                "proxy-authorization"
        }

        onEachEngine("it goes through a SOCKS proxy", ws.available && socks.available, Limit.SOCKS) { api ->
            api.webSocket(ws.at("echo").url, { proxies = Proxies.of("socks5://127.0.0.1:${socks.port}") }) { echoes() }
        }

        test("mistakes are refused before anything is sent") {
            val mock = MockEngine.create()
            val api = ky.create { engine = mock }
            suspend fun refusal(options: OptionsScope.() -> Unit) =
                shouldThrow<IllegalArgumentException> { api.webSocket("WSS://localhost/", options) { } }.message
            refusal { json(1) } shouldContain "without a body"
            refusal { header("Sec-WebSocket-Key", "x") } shouldContain "cannot be set"
            refusal { subprotocols = listOf("a\r\nX: s3cret") }.also { it shouldNotContain "s3cret" } shouldContain
                "subprotocol"
            refusal { maxMessageSize = 0 } shouldContain "maxMessageSize"
            refusal { } shouldContain "has no WebSockets"
        }
    })
