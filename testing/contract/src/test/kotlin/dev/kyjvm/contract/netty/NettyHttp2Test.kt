package dev.kyjvm.contract.netty

import dev.kyjvm.NetworkException
import dev.kyjvm.contract.Nginx
import dev.kyjvm.contract.Nginx.Site
import dev.kyjvm.dsl.get
import dev.kyjvm.dsl.head
import dev.kyjvm.dsl.post
import dev.kyjvm.http.Response
import dev.kyjvm.interop.Ky
import dev.kyjvm.netty.NettyEngine.Http2
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.longs.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.DataInputStream
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.nio.ByteBuffer
import java.util.concurrent.atomic.AtomicInteger
import java.util.concurrent.atomic.AtomicLong
import kotlin.concurrent.thread

private const val DATA = 0
private const val HEADERS = 1
private const val RST_STREAM = 3
private const val SETTINGS = 4
private const val GOAWAY = 7
private const val CONTINUATION = 9
private const val END_STREAM = 1
private const val END_HEADERS = 4
private const val PREFACE_SIZE = 24

// Header fields in HPACK, as hex.
private const val STATUS_200 = "88"
private const val STATUS_103 = "0803313033"
private const val LENGTH_5 = "0f0d0135"
private const val SHORT_HEADER = "0001610162"

private class Stream(private val socket: Socket, private val id: Int) {
    fun send(type: Int, flags: Int, payloadInHex: String, streamId: Int = id) {
        val payload = payloadInHex.hexToByteArray()
        val head = ByteBuffer.allocate(9).putInt(payload.size shl 8 or type).put(flags.toByte()).putInt(streamId)
        socket.getOutputStream().write(head.array() + payload)
    }

    fun hangUp() = socket.shutdownOutput()
}

/** Sends frames that no real server would. The script gets each request's number and stream. */
private suspend fun postTo(script: Stream.(Int) -> Unit): Response {
    val requests = AtomicInteger()
    fun serve(socket: Socket) {
        val input = DataInputStream(socket.getInputStream()).apply { readNBytes(PREFACE_SIZE) }
        Stream(socket, 0).send(SETTINGS, 0, "")
        while (true) {
            val sizeAndType = input.readInt().also { input.read() }
            val stream = Stream(socket, input.readInt())
            input.readNBytes(sizeAndType ushr 8)
            if (sizeAndType and 0xFF == HEADERS) stream.script(requests.getAndIncrement())
        }
    }
    ServerSocket(0, 5, InetAddress.getLoopbackAddress()).use { listener ->
        thread(isDaemon = true) {
            while (true) {
                val socket = runCatching { listener.accept() }.getOrNull() ?: break
                thread(isDaemon = true) { runCatching { socket.use(::serve) } }
            }
        }
        return onNetty({ http2(Http2.PRIOR_KNOWLEDGE) }) { api -> api.post("http://127.0.0.1:${listener.localPort}/") }
    }
}

private val brokenReplies = mapOf<String, Pair<String, Stream.(Int) -> Unit>>(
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
            hangUp()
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

        for ((what, refusal) in mapOf<String, Stream.() -> Unit>(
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
