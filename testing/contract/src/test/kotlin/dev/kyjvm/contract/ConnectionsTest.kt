package dev.kyjvm.contract

import dev.kyjvm.CookieJar
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.http.Body
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.flow.toList
import okhttp3.OkHttpClient
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.CountDownLatch
import java.util.concurrent.TimeUnit
import kotlin.io.path.exists
import kotlin.io.path.readText
import kotlin.time.Duration.Companion.seconds

private val hangUp = Reply.raw("")

class ConnectionsTest :
    FunSpec({
        for ((what, reply) in mapOf(
            "a dropped connection" to hangUp,
            "408" to Reply.status(408),
            "503 with no wait" to Reply.status(503).header("Retry-After", "0"),
            "503 with a huge wait" to Reply.status(503).header("Retry-After", "99999999999"),
            "401" to Reply.status(401).header("WWW-Authenticate", "Basic"),
            "407" to Reply.status(407),
            "417" to Reply.status(417),
        )) {
            served("a POST is not sent again on $what", Reply.ok(""), reply) { api, server ->
                api.post("warm")
                val error = shouldThrow<KyException> { api.post("x") { json(1) } }
                (error is NetworkException) shouldBe (reply === hangUp)
                server.received().size shouldBe 2
            }
        }

        onEachEngine("with retries off, a dropped GET is not sent again") { api ->
            TestServer.start(hangUp).use { server ->
                shouldThrow<NetworkException> { api.get(server.url("/")) { retry(0) } }
                server.received().size shouldBe if (has(Quirk.RESENDS_A_DROPPED_GET)) 2 else 1
            }
        }

        onEachEngine("a target is sent as near to its spelling as the engine allows") { api ->
            TestServer.start { Reply.ok(it.target()) }.use { server ->
                api.get<String>(server.url("/a|b%?c|d%")) shouldBe when {
                    has(Quirk.ENCODES_THE_TARGET_AS_A_URI) -> "/a%7Cb%25?c%7Cd%25"
                    has(Quirk.ENCODES_A_BAR_IN_THE_PATH) -> "/a%7Cb%?c|d%"
                    else -> "/a|b%?c|d%"
                }
                api.get<String>(server.url("/a?")) shouldBe if (has(Quirk.DROPS_AN_EMPTY_QUERY)) "/a" else "/a?"
                for (
                target in listOf("/a//b/", "/?b=2&a=1&b=%2f&flag[]", "/?a=b?c")
                ) {
                    api.get<String>(server.url(target)) shouldBe target
                }
            }
        }

        served(
            "a connection that the server closed while idle fails no call",
            Reply.raw("HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n"),
        ) { api, server ->
            repeat(5) {
                api.post("x") { body(Body.ofStream("once".byteInputStream(), 4)) }
                server.awaitClientClose()
                // The JDK's client hears of the close on a thread of its own, and gives no sign of it.
                Thread.sleep(100)
            }
            server.received().map { it.text() } shouldBe List(5) { "once" }
        }

        val together = {
            val all = CountDownLatch(200)
            (
                { _: Received ->
                    all.countDown()
                    all.await()
                    Reply.ok("ok")
                }
                )
        }
        served("200 calls to one host are in flight at once", together) { api, _ ->
            api { List(200) { async { post<String>("x") { timeout = 60.seconds } } }.awaitAll() }.toSet() shouldBe
                setOf("ok")
        }

        val oddCoding = Reply.raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip, chunked\r\n\r\n1\r\na\r\n")
        served("framing never passes as content", oddCoding) { api, _ ->
            shouldThrow<NetworkException> { api.post("x") }
        }

        served(
            "a cookie is kept though its reply is cut",
            cutAfter("a", "Set-Cookie: k=v\r\n"),
            Reply.ok(""),
        ) { api, server ->
            api.get("x") {
                cookies = CookieJar.create()
                header("Cookie", "own=1")
            }
            server.received().last().header("Cookie") shouldBe "own=1; k=v"
        }

        served("GET carries a body", Reply.ok(""), limit = Limit.GET_WITH_A_BODY) { api, server ->
            api.get("x") { json(1) }
            server.received().single().text() shouldBe "1"
        }

        served("a Host header of one's own is sent", Reply.ok(""), limit = Limit.OWN_HOST_HEADER) { api, server ->
            api.get("x") { header("Host", "a.test") }
            server.received().single().run { headers("Host") + headers("Upgrade") } shouldBe listOf("a.test")
        }

        served("a chunked download arrives", pieces("a", "b"), limit = Limit.DOWNLOAD_WITHOUT_A_LENGTH) { api, _ ->
            val file = tempdir().toPath().resolve("file")
            api.download("x", file).toList()
            file.readText() shouldBe "ab"
        }

        served(
            "a download that is cut between chunks never passes",
            Reply.raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\na\r\n"),
        ) { api, _ ->
            val file = tempdir().toPath().resolve("file")
            shouldThrow<KyException> { api.download("x", file).toList() }
            shouldThrow<KyException> { api.download("x", file) { checksum = sha256("ab".toByteArray()) }.toList() }
            file.exists() shouldBe false
        }

        test("after a reply that CIO cannot read, the origin moves to the JDK engine, and nothing is resent") {
            val beyondCio = if (isOldestKtor) {
                "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2;a=b\r\nok\r\n0\r\n\r\n"
            } else {
                "HTTP/1.1 200 ${"OK".repeat(6000)}\r\nContent-Length: 2\r\n\r\nok"
            }
            TestServer.start(Reply.raw(beyondCio)).use { server ->
                Wire.CIO.withClient { api ->
                    shouldThrow<NetworkException> { api.post(server.url("/")) }.message shouldContain
                        "use the JDK engine"
                    api.post<String>(server.url("/")) shouldBe "ok"
                    server.received().size shouldBe 2
                    shouldThrow<NetworkException> {
                        api.post(server.url("/")) { header("Host", "a.test") }
                    }.message shouldContain "OkHttpEngine"
                }
            }
        }

        served("files and streams are not touched on the caller's thread", Reply.ok("ok")) { api, _ ->
            val threads = CopyOnWriteArrayList<Thread>()
            val upload = Body.ofStreams({
                threads += Thread.currentThread()
                "a".byteInputStream()
            }, 1)
            api.download("PUT", "x", tempdir().toPath().resolve("file")) {
                body(upload)
                onDownloadProgress { _, _ -> threads += Thread.currentThread() }
            }.toList()
            threads.map { it.name.substringBefore(" ") } shouldBe listOf("ky-call", "ky-call")
        }

        test("an OkHttpClient of one's own lends its interceptors, and none of its policies") {
            val statuses = mutableListOf<Int>()
            val own = OkHttpClient.Builder()
                .addInterceptor { chain -> chain.proceed(chain.request()).also { statuses += it.code } }
                .authenticator { _, response -> response.request }
                .readTimeout(1, TimeUnit.MILLISECONDS)
                .build()
            val moved = Reply.status(302).header("Location", "/y").after(java.time.Duration.ofMillis(50))
            TestServer.start(moved, Reply.status(503).header("Retry-After", "0"), Reply.status(401)).use { server ->
                OkHttpEngine.of(own).use { shared ->
                    shouldThrow<HttpStatusException> { ky.get(server.url("/")) { engine = shared } }
                }
                statuses shouldBe listOf(302, 503, 401)
                own.connectionPool.idleConnectionCount() shouldBe 1
            }
        }

        test("an OkHttpClient of one's own keeps its proxy and that proxy's authenticator") {
            TestServer.start { Reply.status(if (it.header("Proxy-Authorization") == null) 407 else 200) }.use { proxy ->
                val own = OkHttpClient.Builder()
                    .proxy(
                        java.net.Proxy(java.net.Proxy.Type.HTTP, java.net.InetSocketAddress("127.0.0.1", proxy.port())),
                    )
                    .proxyAuthenticator { _, refusal ->
                        refusal.request.newBuilder().header("Proxy-Authorization", "x").build()
                    }
                ky.get("http://localhost:1/") { engine = OkHttpEngine.of(own.build()) }.status shouldBe 200
            }
        }

        test("OkHttp's pool keeps a connection only as it was told") {
            TestServer.start(Reply.ok("ok")).use { server ->
                for (
                pool in listOf(
                    OkHttpEngine.create(0, java.time.Duration.ofHours(1)),
                    OkHttpEngine.create(9, java.time.Duration.ofMillis(50)),
                )
                ) {
                    ky.get(server.url("/")) { engine = pool }
                    server.awaitClientClose()
                }
                OkHttpEngine.create().use { pool -> repeat(5) { ky.get(server.url("/")) { engine = pool } } }
                server.connectionsAccepted() shouldBe 3
            }
        }
    })
