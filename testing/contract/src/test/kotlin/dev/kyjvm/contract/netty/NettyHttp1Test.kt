package dev.kyjvm.contract.netty

import dev.kyjvm.NetworkException
import dev.kyjvm.contract.local
import dev.kyjvm.contract.noise
import dev.kyjvm.dsl.post
import dev.kyjvm.http.Body
import dev.kyjvm.http.Response
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.future.await
import okhttp3.tls.HandshakeCertificates
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.util.concurrent.CompletableFuture
import kotlin.concurrent.thread

private const val EMPTY_OK = "HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n"

private fun Socket.send(text: String) = getOutputStream().write(text.toByteArray())

/** Accepts one request, and talks on from the end of its head. Gives the client's outcome and the server's. */
private suspend fun <T> conversation(
    content: ByteArray,
    asksFirst: Boolean = false,
    server: Socket.() -> T,
): Pair<Response, T> = ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { listener ->
    val served = CompletableFuture.supplyAsync({
        listener.accept().use { socket ->
            val head = StringBuilder()
            while (!head.endsWith("\r\n\r\n")) head.append(Char(socket.getInputStream().read()))
            socket.server()
        }
    }) { task -> thread { task.run() } }
    val response = onNetty { api ->
        api.post("http://127.0.0.1:${listener.localPort}/") {
            body(Body.of(content))
            throwHttpErrors = false
            if (asksFirst) header("Expect", "100-continue")
        }
    }
    response to served.await()
}

class NettyHttp1Test :
    FunSpec({
        val large = noise(20_000_000)

        for ((size, content) in mapOf("small" to noise(10), "large" to large)) {
            test("a $size body follows 100 Continue") {
                conversation(content, asksFirst = true) {
                    send("HTTP/1.1 100 Continue\r\n\r\n")
                    getInputStream().readNBytes(content.size).also { send(EMPTY_OK) }
                }.second shouldBe content
            }

            test("a $size body is not sent to a server that refuses its Expect") {
                val (response, arrived) = conversation(content, asksFirst = true) {
                    send("HTTP/1.1 401 No\r\nContent-Length: 0\r\n\r\n")
                    getInputStream().readAllBytes().size
                }
                listOf(response.status(), arrived) shouldBe listOf(401, 0)
            }
        }

        test("a body goes to a server that ignores its Expect") {
            conversation(noise(10), asksFirst = true) {
                getInputStream().readNBytes(10).also { send(EMPTY_OK) }
            }.second shouldBe noise(10)
        }

        test("a server that says 200 first still gets the whole body") {
            conversation(large) {
                send(EMPTY_OK)
                getInputStream().readNBytes(large.size)
            }.second shouldBe large
        }

        test("an upload that our own close cuts is no success, though the server has said 200") {
            ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { listener ->
                val (call, peer) = onNetty { api ->
                    val url = "http://127.0.0.1:${listener.localPort}/"
                    val call = Ky.of(api).post(url) { it.body(Body.of(ByteArray(60 shl 20))) }.send()
                    call to listener.accept().apply {
                        getInputStream().skipNBytes(1000)
                        send(EMPTY_OK)
                        getInputStream().skipNBytes(20L shl 20)
                    }
                }
                peer.use { shouldThrow<NetworkException> { call.await() } }
            }
        }

        test("a TLS farewell ends a body and its connection, though the socket stays open") {
            val tls = HandshakeCertificates.Builder().heldCertificate(local).build().sslContext().socketFactory
            ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { listener ->
                onNetty { api ->
                    val call = Ky.of(api).post("https://127.0.0.1:${listener.localPort}/").text()
                    listener.accept().use { plain ->
                        val secure = tls.createSocket(plain, null, false)
                        secure.getInputStream().read()
                        secure.send("HTTP/1.1 200 OK\r\n\r\nok")
                        secure.shutdownOutput()
                        call.await() shouldBe "ok"
                    }
                }
            }
        }

        test("a server can echo a body while it arrives") {
            conversation(large) {
                send("HTTP/1.1 200 OK\r\nContent-Length: ${large.size}\r\n\r\n")
                repeat(large.size / 10_000) { getOutputStream().write(getInputStream().readNBytes(10_000)) }
            }.first.bytes() shouldBe large
        }

        test("a chunk extension beyond the limit fails, and so do headers that are cut") {
            val chunked = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n"
            for ((reply, reason) in mapOf(
                "${chunked}2;${"a".repeat(66_000)}\r\nok\r\n0\r\n\r\n" to "longer than 64 KiB",
                "HTTP/1.1 200 OK\r\nContent-Le" to "in the middle of its headers",
            )) {
                TestServer.start(Reply.raw(reply)).use { server ->
                    val failure = shouldThrow<NetworkException> { onNetty { api -> api.post(server.url("/")) } }
                    failure.message shouldContain reason
                }
            }
        }

        test("header lines without a proper name are skipped, as in browsers") {
            val lines = "junk\r\nContent-Length junk: 1\r\nA: 1\r\n: 2\r\nContent-Length: 2\r\n"
            TestServer.start(Reply.raw("HTTP/1.1 200 OK\r\n$lines\r\nok").thenStall()).use { server ->
                val response = onNetty { api -> api.post(server.url("/")) }
                response.text() shouldBe "ok"
                response.headers().names() shouldBe setOf("A", "Content-Length")
            }
        }

        test("a reply is read alike wherever the network splits it, and a chunk of the wrong size never is") {
            val head = "HTTP/1.1 103 Hints\r\n\r\nHTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n"
            val outcomes = mapOf(
                "2;a=b\r\n\r\n\r\n0a\r\n0123456789\r\n00\r\nX-Sum: 1\r\n\r\n" to "\r\n0123456789",
                "2\r\nokk\r\n0\r\n\r\n" to null,
                "100000002\r\nok\r\n0\r\n\r\n" to null,
                "2\r\nok\r\r\n0\r\n\r\n" to null,
            )
            val script = { request: Received ->
                Reply.stream { out ->
                    for (piece in request.text().split("|")) {
                        out.write(piece.toByteArray())
                        Thread.sleep(2)
                    }
                }
            }
            TestServer.start(script).use { server ->
                for ((chunks, expected) in outcomes) {
                    val reply = head + chunks
                    for (split in 1 until reply.length) {
                        val pieces = Body.of("${reply.take(split)}|${reply.drop(split)}".toByteArray())
                        val outcome =
                            runCatching { onNetty { api -> api.post<String>(server.url("/")) { body(pieces) } } }
                        withClue("split at $split: $outcome") { outcome.getOrNull() shouldBe expected }
                    }
                }
            }
        }
    })
