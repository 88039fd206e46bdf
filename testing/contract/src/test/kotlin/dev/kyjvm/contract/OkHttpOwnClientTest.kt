package dev.kyjvm.contract

import dev.kyjvm.AddressRefusedException
import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Addresses
import dev.kyjvm.engine.Dns
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.engine.Proxies
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import okhttp3.Cache
import okhttp3.Call
import okhttp3.EventListener
import okhttp3.Interceptor
import okhttp3.OkHttpClient
import okhttp3.Request
import java.net.InetAddress
import java.net.Proxy
import java.net.ProxySelector
import java.util.concurrent.CopyOnWriteArrayList

private suspend fun <T> OkHttpClient.asKy(block: suspend (KyClient) -> T): T = OkHttpEngine.of(this).use { shared ->
    block(
        ky.create {
            engine = shared
            retry(0)
        },
    )
}

private fun KyClient.allowingNothing() = extend { addresses = Addresses.none() }

private fun rewritingHostTo(host: String) = OkHttpClient.Builder().addInterceptor { chain ->
    val request = chain.request()
    chain.proceed(request.newBuilder().url(request.url.newBuilder().host(host).build()).build())
}.build()

/** The user's own OkHttpClient keeps its listener, and has no way round `dns` and `addresses`. */
class OkHttpOwnClientTest :
    FunSpec({
        fun withServer(name: String, enabled: Boolean = true, scenario: suspend (TestServer, String) -> Unit) =
            test(name).config(enabled) {
                TestServer.start(Reply.ok("ok").header("Cache-Control", "max-age=600")).use { server ->
                    scenario(server, "http://localhost:${server.port()}/")
                }
            }

        withServer("its listener hears a call that has timings") { _, url ->
            val heard = CopyOnWriteArrayList<String>()
            val listener = object : EventListener() {
                override fun dnsStart(call: Call, domainName: String) {
                    heard += domainName
                }

                override fun requestHeadersEnd(call: Call, request: Request) {
                    heard += request.method
                }
            }
            OkHttpClient.Builder().eventListener(listener).build().asKy { api ->
                api.get(url).timings().run { listOf(dns(), connect(), firstByte()).all { it.isPresent } } shouldBe true
            }
            heard shouldBe listOf("localhost", "GET")
        }

        withServer("its pooled connection and its cache do not serve a filtered call") { server, url ->
            Cache(tempdir(), 1_000_000).use { cache ->
                val client = OkHttpClient.Builder().cache(cache).build()
                client.newCall(Request.Builder().url(url).build()).execute().use { it.peekBody(100).string() }
                client.asKy { api ->
                    api.get(url)
                    shouldThrow<AddressRefusedException> { api.allowingNothing().get(url) }
                }
            }
            server.received().size shouldBe 2
        }

        withServer("a filter judges what its resolver gives") { server, url ->
            val second = InetAddress.getByName("127.0.0.2")
            val own = object : okhttp3.Dns {
                override fun lookup(hostname: String) = listOf(second)
            }
            OkHttpClient.Builder().dns(own).build().asKy { api ->
                val onlyFirst = api.extend { addresses = Addresses.none().withAllowed("127.0.0.1") }
                shouldThrow<AddressRefusedException> { onlyFirst.get(url) }.address shouldBe second
                onlyFirst.get<String>(url) { dns = Dns.fixed("localhost", "127.0.0.1") } shouldBe "ok"
            }
            server.received().size shouldBe 1
        }

        withServer("dns replaces its resolver, and only equal resolvers share a connection") { server, _ ->
            val loopback = listOf(InetAddress.getByName("127.0.0.1"))
            val (one, other) = listOf(Dns { loopback }, Dns { loopback.toList() })
            OkHttpClient().asKy { api ->
                listOf(one, other, one).map { resolver ->
                    api.get("http://shop.test:${server.port()}/") { dns = resolver }.timings().connectionReused().get()
                } shouldBe listOf(false, false, true)
            }
        }

        withServer("its proxy is refused, unless the call turns proxies off") { proxy, url ->
            val address = onLoopback(proxy.port())
            for (builder in listOf(
                OkHttpClient.Builder().proxy(Proxy(Proxy.Type.HTTP, address)),
                OkHttpClient.Builder().proxySelector(ProxySelector.of(address)),
            )) {
                builder.build().asKy { api ->
                    val filtered = api.allowingNothing()
                    shouldThrow<IllegalArgumentException> { filtered.get(url) }.message shouldContain "Proxies.none()"
                    shouldThrow<IllegalArgumentException> { filtered.webSocket(url) {} }
                    shouldThrow<AddressRefusedException> { filtered.get(url) { proxies = Proxies.none() } }
                }
            }
            proxy.connectionsAccepted() shouldBe 0
        }

        withServer("an interceptor cannot send a filtered call to another host") { server, url ->
            for (spelling in listOf("127.0.0.1", "2130706433", "::ffff:127.0.0.1")) {
                rewritingHostTo(spelling).asKy { api ->
                    shouldThrow<IllegalArgumentException> { api.allowingNothing().get(url) }
                        .message shouldContain "an interceptor has changed the host"
                    shouldThrow<IllegalArgumentException> { api.allowingNothing().webSocket(url) {} }
                }
            }
            rewritingHostTo("localhost").asKy { api ->
                shouldThrow<AddressRefusedException> { api.allowingNothing().get("http://shop.test:${server.port()}/") }
            }
            server.connectionsAccepted() shouldBe 0
        }

        val withDns = Interceptor.Chain::class.java.methods.find { it.name == "withDns" }
        withServer("an interceptor cannot swap the resolver of a filtered call", withDns != null) { server, url ->
            OkHttpClient.Builder().addInterceptor { chain ->
                (withDns?.invoke(chain, okhttp3.Dns.SYSTEM) as Interceptor.Chain).proceed(chain.request())
            }.build().asKy { api ->
                shouldThrow<IllegalArgumentException> { api.allowingNothing().get(url) }
                    .message shouldContain "an interceptor has set OkHttp's dns"
            }
            server.connectionsAccepted() shouldBe 0
        }
    })
