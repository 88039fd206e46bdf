package dev.kyjvm.contract.netty

import dev.kyjvm.NetworkException
import dev.kyjvm.contract.Microsocks
import dev.kyjvm.contract.Nginx
import dev.kyjvm.contract.Nginx.Site
import dev.kyjvm.contract.runWithHeap
import dev.kyjvm.contract.socketsByScheme
import dev.kyjvm.dsl.get
import dev.kyjvm.engine.Proxies
import dev.kyjvm.interop.Ky
import dev.kyjvm.netty.NettyEngine
import dev.kyjvm.netty.internal.threads.EventLoops
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.netty.channel.EventLoopGroup
import io.netty.channel.epoll.Epoll
import java.net.Authenticator
import java.net.PasswordAuthentication
import java.util.concurrent.Executors
import java.util.concurrent.ThreadFactory
import java.util.concurrent.TimeUnit

/** Runs in a JVM whose hosts file is a pipe that nobody writes to, so that every look-up of a name hangs. */
object CallsBesideHangingLookups {
    @JvmStatic
    fun main(args: Array<String>) {
        val api = Ky.create { it.engine(NettyEngine.create()).noTimeout() }
        val hanging = List(20) { api.get("http://host$it.test/").text() }
        repeat(20) { check(api.get(args[0]).blocking().text() == "ok") }
        print("answered, and ${hanging.count { !it.isDone }} wait")
    }
}

/** Ends a shared loop, as an OutOfMemoryError does. It has a JVM of its own, since all engines use those loops. */
object OutlivesALoop {
    @JvmStatic
    fun main(args: Array<String>) {
        val api = Ky.create { it.engine(NettyEngine.create()) }
        fun calls() = List(20) { api.get(args[0]).text() }.count { it.join() == "ok" }
        calls()
        EventLoops.borrow(null).group().next().shutdownGracefully(0, 0, TimeUnit.SECONDS).sync()
        print("answered ${calls()}")
    }
}

@Suppress("DEPRECATION") // Netty 4.1 has no other groups.
private val loopKinds = mapOf<String, (ThreadFactory) -> EventLoopGroup>(
    "NIO" to { io.netty.channel.nio.NioEventLoopGroup(1, it) },
    "epoll" to { io.netty.channel.epoll.EpollEventLoopGroup(1, it) },
)

private fun withSocksLogin(password: String) = Authenticator.setDefault(
    object : Authenticator() {
        override fun getPasswordAuthentication() =
            PasswordAuthentication("ada", password.toCharArray()).takeIf { requestingProtocol == "SOCKS5" }
    },
)

class NettyConnectTest :
    FunSpec({
        val nginx = autoClose(Nginx())
        val guardedSocks = autoClose(Microsocks("-u", "ada", "-P", "s3cret"))

        for ((kind, newLoops) in loopKinds) {
            val isAvailable = nginx.available && (kind == "NIO" || Epoll.isAvailable())
            test("the user's $kind loops carry TCP, TLS and Unix sockets, and stay running").config(isAvailable) {
                val loops = newLoops(Executors.defaultThreadFactory())
                try {
                    onNetty({ eventLoops(loops) }) { api ->
                        api.get<ByteArray>(nginx.url(null) + "file") shouldBe nginx.file
                        api.get<ByteArray>(nginx.url(Site.HTTP_2) + "file") shouldBe nginx.file
                    }
                    onNetty({ eventLoops(loops).unixSocket(nginx.unixSocket) }) { api ->
                        api.get<String>("http://docker/names") shouldBe "<docker><>"
                    }
                    loops.isShuttingDown shouldBe false
                } finally {
                    loops.shutdownGracefully(0, 0, TimeUnit.SECONDS).sync()
                }
                onNetty({ eventLoops(loops) }) { api ->
                    shouldThrow<IllegalStateException> { api.get(nginx.url(null)) }.message shouldContain "shut down"
                }
            }
        }

        test("a call that runs while the user's loops shut down does not blame the server") {
            val loops = loopKinds.getValue("NIO")(Executors.defaultThreadFactory())
            TestServer.start {
                loops.shutdownGracefully(0, 0, TimeUnit.SECONDS).sync()
                Reply.ok("late")
            }.use { server ->
                onNetty({ eventLoops(loops) }) { api ->
                    shouldThrow<NetworkException> { api.get(server.url("/")) }.message shouldContain "shut down"
                }
            }
        }

        test("the library's own loops are replaced when one has died") {
            TestServer.start(Reply.ok("ok")).use { server ->
                runWithHeap("64m", OutlivesALoop::class.java, server.url("/")) shouldContain "answered 20"
            }
        }

        test("a Unix socket is used past any proxy, and names the engine for caches").config(nginx.available) {
            onNetty({ unixSocket(nginx.unixSocket) }) { api ->
                api.get<String>("http://a.test/about") { proxies = Proxies.of("127.0.0.1:1") } shouldContain "unix:"
            }
            val missing = tempdir().toPath().resolve("missing.sock")
            onNetty({ unixSocket(missing) }) { api ->
                shouldThrow<NetworkException> { api.get("http://a.test/") }.message shouldContain "missing.sock"
            }
            listOf(nginx.unixSocket, nginx.unixSocket, missing)
                .map { socket -> NettyEngine.create { it.unixSocket(socket) }.cacheIdentity() }
                .toSet().size shouldBe 2
        }

        test("a look-up that hangs holds up no other call") {
            val hosts = tempdir().resolve("hosts")
            ProcessBuilder("mkfifo", "$hosts").start().waitFor() shouldBe 0
            TestServer.start(Reply.ok("ok")).use { server ->
                runWithHeap(
                    "64m",
                    CallsBesideHangingLookups::class.java,
                    server.url("/"),
                    flags = listOf("-Djdk.net.hosts.file=$hosts"),
                ) shouldContain "answered, and 20 wait"
            }
        }

        test("a SOCKS5 proxy gets the Authenticator's login").config(guardedSocks.available) {
            suspend fun call(url: String) = onNetty { api ->
                api.get<String>(url) { proxies = Proxies.of("socks5://127.0.0.1:${guardedSocks.port}") }
            }
            TestServer.start(socketsByScheme.getValue("https")) { Reply.ok("ok") }.use { server ->
                try {
                    shouldThrow<NetworkException> { call("https://127.0.0.1:${server.port()}/") }
                        .message shouldContain "wants a login"
                    withSocksLogin("s3cret")
                    shouldThrow<NetworkException> { call("https://127.0.0.1:1/") }
                        .message shouldContain "did not connect to the server (status: CONNECTION_REFUSED"
                    call("https://127.0.0.1:${server.port()}/") shouldBe "ok"
                    withSocksLogin("hunter2")
                    val refusal = shouldThrow<NetworkException> { call("https://127.0.0.1:${server.port()}/") }
                    refusal.message shouldContain "socks5://127.0.0.1:${guardedSocks.port} refused the login"
                    refusal.stackTraceToString() shouldNotContain "hunter2"
                } finally {
                    Authenticator.setDefault(null)
                }
            }
        }

        test("a refused tunnel names the proxy and the status, and does not wait for the refusal's body") {
            TestServer.start(Reply.raw("HTTP/1.1 403 No\r\n\r\nendless").thenStall()).use { proxy ->
                onNetty { api ->
                    shouldThrow<NetworkException> {
                        api.get("https://localhost:1/") { proxies = Proxies.of(proxy.origin()) }
                    }.message shouldContain "the proxy ${proxy.origin()} refused the tunnel with status 403"
                }
            }
        }

        test("a server without TLS is named as such, and not quoted").config(nginx.available) {
            onNetty { api ->
                shouldThrow<NetworkException> { api.get("https://127.0.0.1:${nginx.port}/") }.run {
                    message shouldContain "does not speak TLS"
                    stackTraceToString() shouldNotContain "HTTP".toByteArray().toHexString()
                }
            }
        }
    })
