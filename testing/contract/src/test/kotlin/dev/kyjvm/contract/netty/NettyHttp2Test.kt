package dev.kyjvm.contract.netty

import dev.kyjvm.NetworkException
import dev.kyjvm.contract.Frame
import dev.kyjvm.contract.Frames.CONTINUATION
import dev.kyjvm.contract.Frames.DATA
import dev.kyjvm.contract.Frames.END_HEADERS
import dev.kyjvm.contract.Frames.END_STREAM
import dev.kyjvm.contract.Frames.GOAWAY
import dev.kyjvm.contract.Frames.HEADERS
import dev.kyjvm.contract.Frames.RST_STREAM
import dev.kyjvm.contract.Frames.SETTINGS
import dev.kyjvm.contract.Nginx
import dev.kyjvm.contract.Nginx.Site
import dev.kyjvm.contract.ScriptedHttp2Server
import dev.kyjvm.contract.runWithHeap
import dev.kyjvm.dsl.get
import dev.kyjvm.dsl.head
import dev.kyjvm.dsl.post
import dev.kyjvm.http.Response
import dev.kyjvm.interop.Ky
import dev.kyjvm.netty.NettyEngine
import dev.kyjvm.netty.NettyEngine.Http2
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.longs.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.OutputStream
import java.util.concurrent.atomic.AtomicInteger
import java.util.concurrent.atomic.AtomicLong

// Header fields in HPACK, as hex.
private const val STATUS_200 = "88"
private const val STATUS_103 = "0803313033"
private const val LENGTH_5 = "0f0d0135"
private const val SHORT_HEADER = "0001610162"

private const val UNREAD_STREAMS = 100

/** The script gets each request's first frame, and its number. */
private suspend fun postTo(script: Frame.(Int) -> Unit): Response {
    val requests = AtomicInteger()
    return ScriptedHttp2Server {
        if (type == HEADERS) script(requests.getAndIncrement())
    }.use { server -> onNetty({ http2(Http2.PRIOR_KNOWLEDGE) }) { api -> api.post(server.url) } }
}

/** Runs in a small heap. Each call after the last stream is a round trip in which the server can send more. */
object HoldsUnreadStreams {
    @JvmStatic
    fun main(args: Array<String>) {
        val api = Ky.create {
            it.engine(NettyEngine.create { netty -> netty.http2(Http2.PRIOR_KNOWLEDGE) }).noTimeout()
        }
        val streams = List(UNREAD_STREAMS) { api.get(args[0]).blocking().inputStream() }
        repeat(50) { api.head(args[0]).blocking().send() }
        print(streams.map { stream -> stream.use { it.transferTo(OutputStream.nullOutputStream()) } }.toSet())
    }
}

private val brokenReplies = mapOf<String, Pair<String, Frame.(Int) -> Unit>>(
    "a body that is missing" to
        ("after 0 of 5 bytes" to { send(HEADERS, END_HEADERS or END_STREAM, STATUS_200 + LENGTH_5) }),
    "a body beyond its length" to (
        "rules of HTTP/2" to {
            send(HEADERS, END_HEADERS, STATUS_200 + LENGTH_5)
            send(DATA, END_STREAM, "00".repeat(6))
        }
        ),
    "a reset without an error, before the end" to (
        "reset the stream (NO_ERROR)" to {
            send(HEADERS, END_HEADERS, STATUS_200)
            send(RST_STREAM, 0, "00000000")
        }
        ),
    "a close before the end" to (
        "after 1 bytes" to {
            send(HEADERS, END_HEADERS, STATUS_200)
            send(DATA, 0, "00")
            socket.shutdownOutput()
        }
        ),
    "a GOAWAY that names an error" to (
        "ended the connection (ENHANCE_YOUR_CALM)" to {
            send(GOAWAY, 0, "%08x0000000b".format(stream), streamId = 0)
            socket.shutdownOutput()
        }
        ),
    "no status" to ("no valid status" to { send(HEADERS, END_HEADERS or END_STREAM, SHORT_HEADER) }),
    "endless 1xx replies" to ("1xx replies" to { while (true) send(HEADERS, END_HEADERS, STATUS_103) }),
    "endless headers" to (
        "rules of HTTP/2" to {
            send(HEADERS, 0, STATUS_200)
            while (true) send(CONTINUATION, 0, SHORT_HEADER.repeat(3000))
        }
        ),
)

private fun String.protocolAndConnection() = split(" ").let { it.first() to it.last() }

class NettyHttp2Test :
    FunSpec({
        val nginx = autoClose(Nginx())

        test("100 calls that start together share one connection").config(nginx.available) {
            val seen = onNetty { api -> api.postAtOnce(100, nginx.url(Site.HTTP_2) + "about") }
            seen.map { it.protocolAndConnection() }.toSet().single().first shouldBe "HTTP/2.0"
        }

        test("calls beyond the server's limit of streams get further connections").config(nginx.available) {
            answeringTogether(10).use { server ->
                val url = nginx.url(Site.FEW_STREAMS) + "to/${server.port()}/"
                onNetty { api -> api.postAtOnce(10, url) } shouldBe List(10) { "ok" }
                server.received().size shouldBe 10
            }
        }

        test("no call is lost while the server keeps ending its connections").config(nginx.available) {
            onNetty { api -> api.postAtOnce(100, nginx.url(Site.GOING_AWAY) + "about") }.size shouldBe 100
        }

        test("prior knowledge speaks HTTP/2 without TLS, and OFF speaks it nowhere").config(nginx.available) {
            onNetty({ http2(Http2.PRIOR_KNOWLEDGE) }) { api ->
                api.get<String>(nginx.cleartextHttp2Url + "about") shouldContain "HTTP/2.0"
                api.head(nginx.cleartextHttp2Url + "file").status() shouldBe 200
                shouldThrow<NetworkException> { api.get(nginx.url(null)) }.message shouldContain "not speak HTTP/2"
            }
            onNetty({ http2(Http2.OFF) }) { api ->
                api.get<String>(nginx.url(Site.HTTP_2) + "about") shouldContain "HTTP/1.1"
            }
        }

        test("headers of an HTTP/1 connection are left out, and Host is the authority").config(nginx.available) {
            onNetty { api ->
                api.get<String>(nginx.url(Site.HTTP_2_ALONE) + "names") {
                    header("Connection", "close")
                    header("TE", "gzip")
                    header("Host", "a.test")
                } shouldContain "<a.test>"
            }
        }

        test("a reader who stalls holds back the server, and no other stream").config(nginx.available) {
            val written = AtomicLong()
            val endless = Reply.stream { out ->
                out.write("HTTP/1.1 200 OK\r\nX-Accel-Buffering: no\r\n\r\n".toByteArray())
                while (true) out.write(ByteArray(1 shl 20)).also { written.incrementAndGet() }
            }
            TestServer.start(endless).use { server ->
                onNetty { api ->
                    val site = nginx.url(Site.HTTP_2_ALONE)
                    Ky.of(api).get("${site}to/${server.port()}/").blocking().inputStream().use { stream ->
                        repeat(10) { round ->
                            repeat(5) { api.get<ByteArray>("${site}file") shouldBe nginx.file }
                            written.get() shouldBeLessThan 10L * round + 40
                            stream.skipNBytes(10L shl 20)
                        }
                    }
                    server.awaitClientClose()
                }
            }
        }

        test("$UNREAD_STREAMS streams that nobody reads fit in a small heap, and are whole").config(nginx.available) {
            val size = 6_000_000
            TestServer.start(Reply.ok("x".repeat(size))).use { server ->
                val url = "${nginx.cleartextHttp2Url}to/${server.port()}/"
                runWithHeap("128m", HoldsUnreadStreams::class.java, url) shouldContain "[$size]"
            }
        }

        test("a connection that allows no streams is left for another") {
            val connections = AtomicInteger()
            val noStreams = "000300000000"
            ScriptedHttp2Server({ send(SETTINGS, 0, if (connections.getAndIncrement() == 0) noStreams else "") }) {
                if (type == HEADERS) send(HEADERS, END_HEADERS or END_STREAM, STATUS_200)
            }.use { server ->
                onNetty({ http2(Http2.PRIOR_KNOWLEDGE).maxConnectionsPerHost(1) }) { api ->
                    repeat(3) { api.post(server.url).status() shouldBe 200 }
                }
            }
            connections.get() shouldBe 2
        }

        for ((what, refusal) in mapOf<String, Frame.() -> Unit>(
            "a refused stream" to { send(RST_STREAM, 0, "00000007") },
            "a GOAWAY that leaves it out" to { send(GOAWAY, 0, "0000000000000000", streamId = 0) },
        )) {
            test("a POST is sent again after $what") {
                postTo { number ->
                    if (number == 0) refusal() else send(HEADERS, END_HEADERS or END_STREAM, STATUS_200)
                }.status() shouldBe 200
            }
        }

        test("1xx replies and trailers are passed over") {
            postTo {
                send(HEADERS, END_HEADERS, STATUS_103)
                send(HEADERS, END_HEADERS, STATUS_200)
                send(DATA, 0, "6f6b")
                send(HEADERS, END_HEADERS or END_STREAM, SHORT_HEADER)
            }.text() shouldBe "ok"
        }

        for ((what, case) in brokenReplies) {
            val (reason, script) = case
            test("a reply with $what fails") {
                shouldThrow<NetworkException> { postTo(script) }.message shouldContain reason
            }
        }
    })
