package dev.kyjvm.contract.netty

import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.DeadHost
import dev.kyjvm.contract.Nginx
import dev.kyjvm.contract.Nginx.Site
import dev.kyjvm.contract.url
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Addresses
import dev.kyjvm.engine.Dns
import dev.kyjvm.http.NetworkPhase
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.future.await
import java.lang.ref.WeakReference
import java.net.InetAddress
import java.time.Duration
import java.util.concurrent.CountDownLatch
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

private class FixedResolver(private val address: String) : Dns {
    override fun lookUp(host: String) = listOf(InetAddress.getByName(address))
}

class NettyPhasesTest :
    FunSpec({
        val nginx = autoClose(Nginx())

        test("the wait for a free connection is the queue, which connectTimeout does not limit") {
            val release = CountDownLatch(1)
            val arrival = CountDownLatch(1)
            TestServer.start {
                arrival.countDown()
                release.await()
                Reply.ok("ok")
            }.use { server ->
                onNetty({ maxConnectionsPerHost(1) }) { api ->
                    val first = Ky.of(api).get(server.url("/")).send()
                    arrival.await()
                    val hurried = api.extend { connectTimeout = 1.milliseconds }
                    val second = Ky.of(hurried).get(server.url("/")).send()
                    eventually(20.seconds) {
                        shouldThrow<RequestTimeoutException> {
                            hurried.get(server.url("/")) { timeout = 200.milliseconds }
                        }
                            .message shouldContain "(while waiting in the queue)"
                    }
                    release.countDown()
                    first.await().timings().queue().get() shouldBe Duration.ZERO
                    second.await().timings().run {
                        queue().get() shouldBeGreaterThan Duration.ZERO
                        connect().isPresent shouldBe false
                        connectionReused().get() shouldBe true
                    }
                }
            }
        }

        for (scheme in listOf("http", "https")) {
            test("a call that waits for another's dial has its own connectTimeout ($scheme)") {
                DeadHost().use { dead ->
                    onNetty({ maxConnectionsPerHost(1) }) { api ->
                        val url = dead.address.url(scheme)
                        val patient = Ky.of(api).get(url).send()
                        repeat(2) {
                            val error = shouldThrow<RequestTimeoutException> {
                                api.get(url) {
                                    connectTimeout =
                                        100.milliseconds
                                }
                            }
                            error.message shouldContain "connectTimeout sets this limit"
                            error.phase().get() shouldBe NetworkPhase.CONNECT
                            error.peerAddress().get() shouldBe dead.address
                        }
                        patient.isDone shouldBe false
                    }
                }
            }
        }

        test("each call that has waited for one HTTP/2 dial has its handshake").config(nginx.available) {
            val asked = AtomicInteger()
            val release = CountDownLatch(1)
            val resolver = Dns {
                asked.incrementAndGet()
                release.await()
                listOf(InetAddress.getByName(nginx.address(Site.HTTP_2)))
            }
            onNetty { api ->
                val client = Ky.of(api.extend { dns = resolver })
                val calls = List(10) { client.get("https://pair.test:${nginx.port}/about").send() }
                eventually(20.seconds) { asked.get() shouldBe 1 }
                release.countDown()
                val timings = calls.map { it.await().timings() }.filterNot { it.connectionReused().get() }
                timings.map { it.tls().isPresent }.toSet() shouldBe setOf(true)
            }
        }

        test("a resolver is let go with its last connection") {
            TestServer.start(Reply.ok("ok").header("Connection", "close")).use { server ->
                onNetty { api ->
                    fun callOnce() = WeakReference(
                        FixedResolver("127.0.0.1").also { resolver ->
                            Ky.of(api.extend { dns = resolver }).get("http://shop.test:${server.port()}/").text().join()
                        },
                    )
                    val used = callOnce()
                    callOnce()
                    eventually(20.seconds) {
                        System.gc()
                        used.get() shouldBe null
                    }
                }
            }
        }

        test("a Unix socket has timings and no peer, and refuses dns and addresses").config(nginx.available) {
            onNetty({ unixSocket(nginx.unixSocket) }) { api ->
                val response = api.get("http://docker/names")
                response.timings().run { dns().isPresent to connect().isPresent } shouldBe (false to true)
                response.peerAddress().isPresent shouldBe false
                for (steered in listOf(
                    api.extend { dns = FixedResolver("127.0.0.1") },
                    api.extend { addresses = Addresses.none() },
                )) {
                    shouldThrow<IllegalArgumentException> { steered.get("http://docker/") }.message shouldContain "Unix"
                    shouldThrow<IllegalArgumentException> { steered.webSocket("ws://docker/") {} }
                }
            }
        }
    })
