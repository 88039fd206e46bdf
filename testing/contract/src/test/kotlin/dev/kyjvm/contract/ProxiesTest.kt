package dev.kyjvm.contract

import dev.kyjvm.HttpStatusException
import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Proxies
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import java.net.InetSocketAddress
import java.net.ProxySelector

private suspend fun <T> withJvmProxy(port: Int, block: suspend () -> T): T {
    val before = ProxySelector.getDefault()
    ProxySelector.setDefault(ProxySelector.of(InetSocketAddress("127.0.0.1", port)))
    try {
        return block()
    } finally {
        ProxySelector.setDefault(before)
    }
}

class ProxiesTest :
    FunSpec({
        val tinyproxy = autoClose(Tinyproxy())
        val socks = autoClose(Microsocks())
        val nginx = autoClose(Nginx())

        fun through(password: String) = Proxies.of("http://ada:$password@127.0.0.1:${tinyproxy.port}")

        onEachEngine("credentials for a plain request reach only the proxy", tinyproxy.available) { api ->
            TestServer.start(Reply.ok("ok")).use { server ->
                api.get<String>(server.url("/a?b")) { proxies = through("s%33cret") } shouldBe "ok"
                server.received().single().run {
                    header("Via") shouldContain "tinyproxy"
                    listOf(target(), header("Proxy-Authorization")) shouldBe listOf("/a?b", null)
                }
                shouldThrow<HttpStatusException> { api.get(server.url("/")) { proxies = through("wrong") } }
                server.received().size shouldBe 1
            }
        }

        onEachEngine(
            "credentials for CONNECT reach only the proxy",
            tinyproxy.available,
            limit = Limit.CREDENTIALS_FOR_CONNECT,
        ) { api ->
            tlsServer(issued("127.0.0.1", "other.test")).use { server ->
                val secure = api.extend { tls = trusting }
                secure.get<String>(server.https("127.0.0.1")) { proxies = through("s3cret") } shouldBe "ok"
                secure.get<String>(server.https("127.0.0.1")) {
                    proxies = through("wrong")
                    header("Proxy-Authorization", "Basic YWRhOnMzY3JldA==")
                } shouldBe "ok"
                shouldThrow<NetworkException> {
                    secure.get(server.https("127.0.0.1")) { proxies = through("hunter2") }
                }.stackTraceToString() shouldNotContain "hunter2"
                server.received().map { it.header("Proxy-Authorization") } shouldBe listOf(null, null)
            }
        }

        served("a refused tunnel is a network error", Reply.status(407)) { api, proxy ->
            shouldThrow<NetworkException> { api.get("https://localhost:1/") { proxies = Proxies.of(proxy.origin()) } }
        }

        onEachEngine(
            "a SOCKS5 proxy carries the call",
            socks.available && nginx.available,
            limit = Limit.SOCKS,
        ) { api ->
            api.get<String>(nginx.url(null) + "about") {
                proxies = Proxies.of("socks5://127.0.0.1:${socks.port}")
            } shouldContain socks.outgoing
        }

        served("a proxy that is down never means a direct connection", Reply.ok("")) { api, server ->
            for (scheme in listOf("http", "socks5")) {
                shouldThrow<RuntimeException> { api.get("x") { proxies = Proxies.of("$scheme://127.0.0.1:1") } }
            }
            server.connectionsAccepted() shouldBe 0
        }

        served("the proxy is chosen for each hop", Reply.ok("direct")) { api, server ->
            TestServer.start(Reply.status(302).header("Location", server.url("/"))).use { proxy ->
                api.get<String>("http://localhost:1/a") {
                    proxies = Proxies.none().withHost("localhost", "u:p@127.0.0.1:${proxy.port()}")
                } shouldBe "direct"
                proxy.received().single().target() shouldBe "http://localhost:1/a"
                server.received().single().header("Proxy-Authorization") shouldBe null
            }
        }

        served("the JVM's proxy is the default", Reply.ok("proxied")) { api, proxy ->
            withJvmProxy(proxy.port()) { api.get<String>("http://localhost:1/") } shouldBe "proxied"
        }

        served("the JVM's proxy can be passed by", Reply.ok("direct")) { api, _ ->
            withJvmProxy(1) {
                api.get<String>("x") { proxies = Proxies.system().withExceptions("127.0.0.0/8") }
            } shouldBe "direct"
        }
    })
