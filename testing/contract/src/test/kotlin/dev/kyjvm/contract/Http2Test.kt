package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.Nginx.Site
import dev.kyjvm.dsl.create
import dev.kyjvm.dsl.extend
import dev.kyjvm.dsl.get
import dev.kyjvm.dsl.ky
import dev.kyjvm.dsl.lines
import dev.kyjvm.dsl.post
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.http.Body
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Relay
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.future.await
import kotlinx.coroutines.withTimeoutOrNull
import okhttp3.OkHttpClient
import java.net.InetAddress
import java.nio.file.Files
import java.time.Duration
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.CountDownLatch
import java.util.concurrent.TimeUnit
import java.util.concurrent.locks.LockSupport
import javax.net.ssl.SSLSocket
import kotlin.concurrent.thread
import kotlin.random.Random
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

private class Http2Engine(val name: String, val wire: Wire, val create: () -> Engine = wire.create)

private val http2Engines = Wire.entries.filterNot { it.has(Quirk.NO_HTTP_2) }.map { Http2Engine(it.name, it) } +
    Http2Engine("OKHTTP on the user's client", Wire.OKHTTP) { OkHttpEngine.of(OkHttpClient()) }

/** A scripted server behind nginx, which speaks HTTP/2, behind a relay. It holds /held until that is released. */
private class Stage(nginx: Nginx, site: Site, own: Engine) : AutoCloseable {
    val release = CountDownLatch(1)
    val relay = Relay(InetAddress.getByName(nginx.address(site)), nginx.port)
    val server = TestServer.start { request ->
        when (request.target().substringAfterLast("/")) {
            "never" -> Reply.stall()

            "silent" -> Reply.raw("HTTP/1.1 200 OK\r\nX-Accel-Buffering: no\r\n\r\nfirst\n").thenStall()

            "held" -> Reply.stream { out ->
                release.await().also { out.write("HTTP/1.1 200 OK\r\n\r\nheld".toByteArray()) }
            }

            "odd" -> Reply.ok("").header("Utf8", "\u00c3\u00a9").header("Latin1", "\u00e9")

            else -> Reply.ok(sha256(request.body()).toString())
        }
    }
    val api = ky.create {
        engine = own
        tls = trusting
        baseUrl = "https://${nginx.address(site)}:${relay.port()}/to/${server.port()}/"
        timeout = 60.seconds
        retry(0)
    }

    /** A POST that has arrived, and waits for its reply. */
    fun bystander(): CompletableFuture<String> {
        val arrived = server.received().size
        return Ky.of(api).post("held").text().also { server.awaitRequests(arrived + 1) }
    }

    override fun close() {
        relay.close()
        server.close()
    }
}

class Http2Test :
    FunSpec({
        val nginx = autoClose(Nginx())

        fun staged(name: String, site: Site = Site.HTTP_2_ALONE, scenario: suspend Stage.(Wire) -> Unit) {
            for (engine in http2Engines) {
                test("$name [${engine.name}]").config(enabled = nginx.available) {
                    engine.create().use { own -> Stage(nginx, site, own).use { it.scenario(engine.wire) } }
                }
            }
        }

        for (style in Style.direct) {
            staged("one timeout retires a connection that has gone silent ($style)") {
                repeat(2) { round ->
                    api.post("x")
                    relay.goSilent()
                    shouldThrow<RequestTimeoutException> { style.text(api.extend { timeout = 300.milliseconds }, "x") }
                    repeat(3) { api.post("x") }
                    relay.connectionsAccepted() shouldBe round + 2
                }
            }
        }

        staged("a stream that falls silent retires its connection") {
            shouldThrow<RequestTimeoutException> {
                api.lines("silent") { timeout = 1.seconds }.collect { relay.goSilent() }
            }
            api.post("x").status() shouldBe 200
        }

        staged("the caller's own timeout retires a silent connection") {
            api.post("x")
            relay.goSilent()
            withTimeoutOrNull(500.milliseconds) { api.post("x") } shouldBe null
            api.post("x").status() shouldBe 200
        }

        staged("cancellations alone retire a silent connection, after a while") {
            api.post("x")
            relay.goSilent()
            eventually(30.seconds) {
                val reply = Ky.of(api).post("x").text()
                runCatching { reply.get(1, TimeUnit.SECONDS) }.also { reply.cancel(true) }.isSuccess shouldBe true
            }
        }

        staged("a call on a connection that is retired goes on") {
            val bystander = bystander()
            shouldThrow<RequestTimeoutException> { api.post("never") { timeout = 300.milliseconds } }
            api.post("x")
            release.countDown()
            bystander.await() shouldBe "held"
        }

        staged("a cancellation, or a timeout while other calls are answered, keeps the connection") {
            api.post("x")
            bystander().cancel(true)
            val slow = Ky.of(api).post("never") { it.timeout(Duration.ofSeconds(2)) }.text()
            while (!slow.isDone) {
                api.post("x")
                delay(20.milliseconds)
            }
            shouldThrow<RequestTimeoutException> { slow.await() }
            api.post("x")
            relay.connectionsAccepted() shouldBe 1
        }

        staged("interrupts of blocking calls harm no other call") {
            val bystander = bystander()
            val random = Random(1)
            repeat(100) {
                val caller =
                    thread { runCatching { while (true) Ky.of(api).post("x") { it.json(1) }.blocking().text() } }
                LockSupport.parkNanos(random.nextLong(4_000_000))
                caller.interrupt()
                caller.join()
            }
            release.countDown()
            bystander.await() shouldBe "held"
        }

        val content = noise(3_000_000)

        staged("every kind of body goes over HTTP/2") {
            val file = tempdir().toPath().resolve("file").also { Files.write(it, content) }
            for (kind in listOf(
                Body.of(content),
                Body.of(file),
                Body.ofStream(content.inputStream()),
                Body.ofStream(content.inputStream(), content.size.toLong()),
            )) {
                api.post<String>("x") { body(kind) } shouldBe sha256(content).toString()
            }
            val bar = Bar()
            api.post("x") {
                body(Body.of(noise(10)))
                onUploadProgress(bar)
            }
            bar.check().size shouldBe 10
        }

        test("the JDK offers HTTP/2 for an upload where a handshake refuses HTTP/1.1") {
            val offers = CopyOnWriteArrayList<List<String>>()
            socketsByScheme.getValue(
                "https",
            ).createServerSocket(0, 5, InetAddress.getLoopbackAddress()).use { listener ->
                thread(isDaemon = true) {
                    while (!listener.isClosed) {
                        runCatching {
                            (listener.accept() as SSLSocket).use { socket ->
                                socket.setHandshakeApplicationProtocolSelector { _, offer ->
                                    null.also { offers += offer }
                                }
                                socket.startHandshake()
                            }
                        }
                    }
                }
                val upload = Body.ofStream("once".byteInputStream())
                Wire.JDK.withClient { api ->
                    shouldThrow<NetworkException> {
                        api.post("https://localhost:${listener.localPort}/") {
                            tls = trusting
                            body(upload)
                        }
                    }
                }
            }
            offers shouldBe listOf(listOf("http/1.1"), listOf("h2", "http/1.1"))
        }

        staged("a server that goes away gets each repeatable body once, and no one-shot body twice", Site.GOING_AWAY) {
            api.post("warm")
            val outcomes = coroutineScope {
                List(60) { number ->
                    val bytes = noise(100_000, number)
                    val upload = if (number % 2 == 0) Body.of(bytes) else Body.ofStream(bytes.inputStream())
                    async {
                        runCatching { api.post<String>("$number") { body(upload) } shouldBe sha256(bytes).toString() }
                    }
                }.awaitAll()
            }
            val arrivals = server.received().groupingBy { it.target().substringAfterLast("/") }.eachCount()
            arrivals.values.toSet() shouldBe setOf(1)
            for ((number, outcome) in outcomes.withIndex()) {
                val failure = outcome.exceptionOrNull() ?: continue
                withClue(failure) { (failure is NetworkException && number % 2 == 1) shouldBe true }
            }
        }

        staged("header values outside ASCII arrive") { wire ->
            val headers = api.get("odd").headers()
            headers["Utf8"] shouldBe "\u00e9"
            headers["Latin1"] shouldBe if (wire.has(Quirk.LOSES_LATIN_1_IN_AN_HTTP_2_REPLY)) "\ufffd" else "\u00e9"
        }

        staged("a Latin-1 value is sent as its byte, or refused", Site.HTTP_2) { wire ->
            val isRefused = wire.has(Quirk.SENDS_ONLY_ASCII_HEADERS)
            val outcome = runCatching { api.get("x") { header("A", "\u00e9") } }
            (outcome.exceptionOrNull() is IllegalArgumentException) shouldBe isRefused
            server.received().map { it.header("A") } shouldBe listOfNotNull("\u00e9".takeUnless { isRefused })
        }

        test("OkHttp's retired connection is closed behind its last call").config(enabled = nginx.available) {
            OkHttpEngine.create().use { own ->
                Stage(nginx, Site.HTTP_2_ALONE, own).use { stage ->
                    stage.api.post("x")
                    stage.relay.goSilent()
                    shouldThrow<RequestTimeoutException> { stage.api.post("x") { timeout = 300.milliseconds } }
                    eventually(20.seconds) { stage.relay.connectionsOpen() shouldBe 0 }
                }
            }
        }
    })
