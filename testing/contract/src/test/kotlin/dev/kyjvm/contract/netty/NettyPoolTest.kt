package dev.kyjvm.contract.netty

import dev.kyjvm.NetworkException
import dev.kyjvm.Options
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.runWithHeap
import dev.kyjvm.contract.socketsByScheme
import dev.kyjvm.dsl.get
import dev.kyjvm.dsl.post
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.http.Request
import dev.kyjvm.interop.Ky
import dev.kyjvm.netty.NettyEngine
import dev.kyjvm.testing.Relay
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.future.await
import java.net.InetAddress
import java.time.Duration
import java.util.concurrent.CountDownLatch
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

/** Runs in a JVM of its own, where no other test holds the shared event loops. It never closes its client. */
object ForgottenClient {
    private fun engineThreads() = Thread.getAllStackTraces().keys.filter { it.name.startsWith("ky-netty") }

    @JvmStatic
    fun main(args: Array<String>) {
        val api = Ky.create()
        repeat(2) {
            api.get(args[0]).blocking().text()
            val running = engineThreads()
            print("${running.any { it.name == "ky-netty" }} ${running.all { it.isDaemon }} ")
            running.forEach { it.join() }
        }
    }
}

class NettyPoolTest :
    FunSpec({
        test("calls in a row share one connection") {
            TestServer.start(Reply.ok("ok"), Reply.status(204), Reply.status(304), Reply.ok("ok")).use { server ->
                onNetty { api -> repeat(6) { api.get(server.url("/")) { throwHttpErrors = false } } }
                server.connectionsAccepted() shouldBe 1
            }
        }

        for ((what, reply) in mapOf(
            "Connection: close" to "HTTP/1.1 200 OK\r\nConnection: Close\r\nContent-Length: 0\r\n\r\n",
            "HTTP/1.0" to "HTTP/1.0 200 OK\r\nContent-Length: 0\r\n\r\n",
            "both chunks and a length" to
                "HTTP/1.1 200 OK\r\nContent-Length: 9\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n",
        )) {
            test("a connection is closed after a reply with $what") {
                TestServer.start(Reply.raw(reply).thenStall()).use { server ->
                    onNetty { api ->
                        api.post(server.url("/"))
                        server.awaitClientClose()
                    }
                }
            }
        }

        test("calls beyond maxConnectionsPerHost wait in order, and a cancelled one is never sent") {
            val release = CountDownLatch(1)
            TestServer.start { Reply.ok(it.target()).also { release.await() } }.use { server ->
                NettyEngine.create { it.maxConnectionsPerHost(1) }.use { engine ->
                    val exchanges = List(5) {
                        val request = Request.of("GET", server.url("/$it"))
                        engine.open(EngineRequest.of(request, null, -1, Options.builder().build()))
                    }
                    exchanges[2].close()
                    release.countDown()
                    exchanges.last().head().await()
                }
                server.received().map { it.target() } shouldBe listOf("/0", "/1", "/3", "/4")
                server.connectionsAccepted() shouldBe 1
            }
        }

        test("a call that waits for a connection times out, and closing the engine fails those that wait") {
            TestServer.start(Reply.stall()).use { server ->
                val calls = onNetty({ maxConnectionsPerHost(1) }) { api ->
                    val running = Ky.of(api).post(server.url("/")).text()
                    server.awaitRequests(1)
                    val waiting = Ky.of(api).post(server.url("/")).text()
                    shouldThrow<RequestTimeoutException> { api.post(server.url("/")) { timeout = 500.milliseconds } }
                    listOf(running, waiting)
                }
                calls.forEach { shouldThrow<NetworkException> { it.await() }.message shouldContain "engine was closed" }
                server.received().size shouldBe 1
            }
        }

        test("an unused connection is closed after keepAlive, or before the server's own limit") {
            TestServer.start(Reply.ok("")).use { server ->
                onNetty({ keepAlive(Duration.ofMillis(50)) }) { api ->
                    api.get(server.url("/"))
                    server.awaitClientClose()
                }
            }
            TestServer.start(Reply.ok("").header("Keep-Alive", "max=9, timeout=1")).use { server ->
                onNetty({ keepAlive(Duration.ofDays(1)) }) { api ->
                    api.get(server.url("/"))
                    server.awaitClientClose()
                }
            }
        }

        test("a connection beyond maxConnectionAge ends its call, and takes no other") {
            TestServer.start(Reply.ok("ok").after(Duration.ofMillis(20))).use { server ->
                onNetty({ maxConnectionAge(Duration.ofNanos(1)) }) { api ->
                    repeat(3) { api.post<String>(server.url("/")) shouldBe "ok" }
                    server.awaitClientClose()
                }
                server.connectionsAccepted() shouldBe 3
            }
        }

        test("unused connections beyond maxIdleConnections are closed") {
            answeringTogether(5).use { server ->
                Relay(InetAddress.getLoopbackAddress(), server.port()).use { relay ->
                    onNetty({ maxIdleConnections(2) }) { api ->
                        api.postAtOnce(5, "http://127.0.0.1:${relay.port()}/")
                        eventually(30.seconds) { relay.connectionsOpen() shouldBe 2 }
                    }
                }
            }
        }

        test("one timeout on a silent connection drops the idle ones too") {
            answeringTogether(4).use { server ->
                Relay(InetAddress.getLoopbackAddress(), server.port()).use { relay ->
                    val url = "http://127.0.0.1:${relay.port()}/"
                    onNetty { api ->
                        api.postAtOnce(4, url)
                        relay.goSilent()
                        shouldThrow<RequestTimeoutException> { api.post(url) { timeout = 500.milliseconds } }
                        api.postAtOnce(4, url) shouldBe List(4) { "ok" }
                    }
                }
            }
        }

        test("a handshake that hangs does not hold up the calls after it") {
            TestServer.start(socketsByScheme.getValue("https")) { Reply.ok("ok") }.use { server ->
                Relay(InetAddress.getLoopbackAddress(), server.port()).use { relay ->
                    val url = "https://127.0.0.1:${relay.port()}/"
                    onNetty { api ->
                        relay.startOutage()
                        val first = Ky.of(api).post(url).text()
                        eventually(30.seconds) { relay.connectionsAccepted() shouldBe 1 }
                        relay.endOutage()
                        api.post<String>(url) shouldBe "ok"
                        first.await() shouldBe "ok"
                    }
                }
            }
        }

        test("a handshake that hangs does not keep the only place while calls keep waiting") {
            TestServer.start(socketsByScheme.getValue("https")) { Reply.ok("ok") }.use { server ->
                Relay(InetAddress.getLoopbackAddress(), server.port()).use { relay ->
                    val url = "https://127.0.0.1:${relay.port()}/"
                    onNetty({ maxConnectionsPerHost(1) }) { api ->
                        relay.startOutage()
                        val patient = Ky.of(api).post(url).text()
                        eventually(30.seconds) { relay.connectionsAccepted() shouldBe 1 }
                        relay.endOutage()
                        while (!patient.isDone) runCatching { api.post(url) { timeout = 200.milliseconds } }
                        patient.await() shouldBe "ok"
                    }
                }
            }
        }

        test("it is the default engine, and its threads are daemons that end with its last connection") {
            TestServer.start(Reply.ok("ok").header("Connection", "close")).use { server ->
                val output = runWithHeap("64m", ForgottenClient::class.java, server.url("/"))
                output shouldContain "true true true true"
            }
        }

        test("a setting out of range is refused by its name") {
            mapOf<String, NettyEngine.Builder.() -> Unit>(
                "maxConnectionsPerHost" to { maxConnectionsPerHost(0) },
                "maxIdleConnections" to { maxIdleConnections(-1) },
                "keepAlive" to { keepAlive(Duration.ZERO) },
                "maxConnectionAge" to { maxConnectionAge(Duration.ofSeconds(-1)) },
            ).forEach { (name, setting) ->
                shouldThrow<IllegalArgumentException> { NettyEngine.create { it.setting() } }.message shouldContain name
            }
        }
    })
