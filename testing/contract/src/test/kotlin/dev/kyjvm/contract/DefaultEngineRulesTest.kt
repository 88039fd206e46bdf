package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.Options
import dev.kyjvm.contract.Wire.CIO
import dev.kyjvm.contract.Wire.CIO_ALONE
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.JdkEngine
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.flow.toList
import java.io.IOException
import java.net.InetAddress
import java.net.InetSocketAddress
import java.net.Proxy
import java.net.ProxySelector
import java.net.SocketAddress
import java.net.URI
import javax.net.ServerSocketFactory

private val ELSEWHERE = InetAddress.getByName("127.0.0.2")

/** The JVM gives another address for localhost, so a request that loses this resolver is refused there. */
private val toElsewhere = Dns { listOf(ELSEWHERE) }

private fun serverElsewhere(reply: Reply = Reply.ok("ok")) =
    TestServer.start(ServerSocketFactory.getDefault(), ELSEWHERE) { reply }

private fun TestServer.byName(path: String = "/") = "http://localhost:${port()}$path"

/** How the default engine keeps `dns` and `addresses`, which the JDK's client behind it cannot. */
class DefaultEngineRulesTest :
    FunSpec({
        test("streams and large uploads stay on CIO") {
            serverElsewhere().use { server ->
                CIO.withClient { client ->
                    val api = client.extend { dns = toElsewhere }
                    api.lines(server.byName()).toList() shouldBe listOf("ok")
                    api.post<String>(server.byName()) { body(Body.of(ByteArray(2 shl 20))) } shouldBe "ok"
                }
                server.received().map { it.header("Connection") } shouldBe listOf("close", "close")
            }
        }

        test("a WebSocket stays on CIO") {
            serverElsewhere(reply = Reply.status(404)).use { server ->
                val options = Options.builder().dns(toElsewhere).build()
                val request = EngineRequest.of(Request.of("GET", server.byName()), null, -1, options)
                CIO.create().use { engine -> engine.openWebSocket(request).use { it.head().get().status() } } shouldBe
                    404
            }
        }

        test("a server that only the JDK's client can speak to fails, also once the origin is known for it") {
            TestServer.start(onlyTls13) { Reply.ok("ok") }.use { server ->
                CIO.withClient { client ->
                    val api = client.extend { tls = trusting }
                    repeat(2) {
                        val error = shouldThrow<NetworkException> {
                            api.get(server.https()) { dns = Dns { listOf(InetAddress.getByName("127.0.0.1")) } }
                        }
                        error.message shouldContain "with dns or addresses, use NettyEngine or OkHttpEngine"
                        api.get<String>(server.https()) shouldBe "ok"
                    }
                }
                server.received().size shouldBe 2
            }
        }

        test("a reply that CIO cannot read does not promise the JDK's client") {
            // The oldest Ktor reads no chunk extension, and the newest no trailers.
            val chunks = if (isOldestKtor) "2;x=1\r\nok\r\n0\r\n\r\n" else "2\r\nok\r\n0\r\nA: 1\r\n\r\n"
            val reply = Reply.raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n$chunks")
            serverElsewhere(reply).use { server ->
                val error = CIO.withClient { api ->
                    shouldThrow<NetworkException> { api.get<String>(server.byName()) { dns = toElsewhere } }
                }
                error.message shouldContain "use NettyEngine or OkHttpEngine"
                error.message shouldNotContain "JDK"
            }
        }

        test("the JDK's client refuses the rules when it is opened directly") {
            serverElsewhere().use { server ->
                val options = Options.builder().dns(toElsewhere).build()
                val request = EngineRequest.of(Request.of("GET", server.byName()), null, -1, options)
                JdkEngine.create().use { engine ->
                    for (open in listOf(engine::open, engine::openWebSocket)) {
                        shouldThrow<IllegalArgumentException> { open(request) }.message shouldContain
                            "cannot uphold dns or addresses; use NettyEngine or OkHttpEngine"
                    }
                }
            }
        }

        test("the resolver's order counts for each request") {
            serverElsewhere().use { server ->
                val answers = ArrayDeque(listOf("127.0.0.2", "127.0.0.3"))
                val port = server.port()
                val samePort = object : ServerSocketFactory() {
                    override fun createServerSocket(free: Int) = throw UnsupportedOperationException()

                    override fun createServerSocket(free: Int, backlog: Int) = throw UnsupportedOperationException()

                    override fun createServerSocket(free: Int, backlog: Int, address: InetAddress?) =
                        getDefault().createServerSocket(port, backlog, address)
                }
                val rotating = Dns { answers.map(InetAddress::getByName).also { answers.add(answers.removeFirst()) } }
                TestServer.start(samePort, InetAddress.getByName("127.0.0.3")) { Reply.ok("other") }.use {
                    CIO.withClient { api -> List(3) { api.get<String>(server.byName()) { dns = rotating } } } shouldBe
                        listOf("ok", "other", "ok")
                }
            }
        }

        test("an IPv6 address is connected to under the name") {
            tlsServer(issued("localhost"), "::1").use { server ->
                val response = CIO_ALONE.withClient { api ->
                    api.get(server.https()) {
                        dns = Dns { listOf(InetAddress.getByName("::1")) }
                        tls = trusting
                    }
                }
                response.peerAddress().get() shouldBe InetSocketAddress("::1", server.port())
                server.received().single().header("Host") shouldBe "localhost:${server.port()}"
            }
        }

        test("Ktor does not pick a proxy of the JVM by itself") {
            serverElsewhere().use { server ->
                TestServer.start(Reply.ok("proxied")).use { proxy ->
                    // The library shows a selector only the origin, and Ktor would show it the whole URL.
                    val byPath = object : ProxySelector() {
                        override fun select(uri: URI) = listOf(
                            if (uri.path.isEmpty()) {
                                Proxy.NO_PROXY
                            } else {
                                Proxy(Proxy.Type.HTTP, InetSocketAddress("127.0.0.1", proxy.port()))
                            },
                        )

                        override fun connectFailed(uri: URI, address: SocketAddress, failure: IOException) = Unit
                    }
                    val usual = ProxySelector.getDefault()
                    ProxySelector.setDefault(byPath)
                    try {
                        CIO.withClient { it.get<String>(server.byName("/a?b=c")) { dns = toElsewhere } } shouldBe "ok"
                    } finally {
                        ProxySelector.setDefault(usual)
                    }
                    server.received().single().target() shouldBe "/a?b=c"
                    proxy.connectionsAccepted() shouldBe 0
                }
            }
        }
    })
