package dev.kyjvm.contract

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.Progress
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Body
import dev.kyjvm.http.FormData
import dev.kyjvm.interop.Ky
import dev.kyjvm.plugin.observe.Logging
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.collections.shouldBeSorted
import io.kotest.matchers.ints.shouldBeGreaterThan
import io.kotest.matchers.ints.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.flow
import java.io.ByteArrayOutputStream
import java.io.IOException
import java.io.InputStream
import java.io.SequenceInputStream
import java.net.InetAddress
import java.net.ServerSocket
import java.util.zip.GZIPInputStream

private val TEXT = (1..40_000).joinToString("\n") { "line $it" }
private val PLAIN = TEXT.toByteArray()
private val OK = Reply.ok("ok")

private fun Received.unpacked(): String {
    headers("Content-Encoding") shouldBe listOf("gzip")
    return GZIPInputStream(body().inputStream()).readBytes().decodeToString()
}

private fun redirect(status: Int) = Reply.status(status).header("Location", "/next")

private fun InputStream.readLine() = generateSequence { read().takeIf { it != '\n'.code } }
    .joinToString("") { it.toChar().toString() }.trim()

class CompressedRequestsTest :
    FunSpec({
        inEachStyle("a body in memory keeps its type, and gets the compressed length", OK) { client, server ->
            val compressing = client.extend {
                compressRequest = "GZip"
                json(mapOf("text" to TEXT.replace('\n', ' ')))
            }
            text(compressing, "x", "POST") shouldBe "ok"
            val sent = server.received().single()
            sent.unpacked() shouldBe """{"text":"${TEXT.replace('\n', ' ')}"}"""
            sent.header("Content-Type") shouldBe "application/json"
            sent.header("Content-Length") shouldBe "${sent.body().size}"
            sent.body().size shouldBeLessThan PLAIN.size / 3
        }

        served(
            "each retry and 307 compresses once, and a 303 drops it",
            Reply.status(503),
            redirect(307),
            redirect(303),
            OK,
        ) {
                client,
                server,
            ->
            val file = tempfile().apply { writeBytes(PLAIN) }
            client.put("x") {
                compressRequest = "gzip"
                body(Body.of(file.toPath()))
                header("Content-Length", "${PLAIN.size}")
            }
            server.received().take(3).map { it.unpacked() } shouldBe listOf(TEXT, TEXT, TEXT)
            server.received().first().header("Transfer-Encoding") shouldBe "chunked"
            server.received().last().run { method() to header("Content-Encoding") } shouldBe ("GET" to null)
        }

        served("a one-shot body is still sent only once", Reply.status(503), redirect(307)) { client, server ->
            val compressing = client.extend { compressRequest = "gzip" }
            shouldThrow<HttpStatusException> { compressing.put("x") { body(Body.ofStream(PLAIN.inputStream())) } }
            shouldThrow<NetworkException> { compressing.put("x") { body(Body.ofStream(PLAIN.inputStream())) } }
            server.received().map { it.unpacked() } shouldBe listOf(TEXT, TEXT)
        }

        served("a form keeps its boundary", OK) { client, server ->
            val form = Body.multipart(FormData.of(mapOf("name" to "Ada", "file" to PLAIN.inputStream())))
            Ky.of(client).post("x") { it.body(form).compressRequest("gzip") }.send().join()
            val sent = server.received().single()
            sent.header("Content-Type") shouldBe form.contentType()
            sent.unpacked() shouldContain "$TEXT\r\n--${(form as Body.Multipart).boundary()}--"
        }

        served("no body is compressed twice, or against its headers", OK) { client, server ->
            val compressing = client.extend { compressRequest = "gzip" }
            val first = compressing.post("x") { body(Body.of(TEXT)) }
            Ky.of(compressing).request(first.request()).send().join()
            server.received().map { it.unpacked() } shouldBe listOf(TEXT, TEXT)
            for (name in listOf("Content-Encoding", "Content-Digest", "Content-MD5", "Content-Range")) {
                compressing.post("x") {
                    body(Body.of("plain"))
                    header(name, "identity")
                }
                server.received().last().text() shouldBe "plain"
            }
        }

        served("an empty body, no body and a call that opts out go as they are", OK) { client, server ->
            val compressing = client.extend { compressRequest = "gzip" }
            compressing.post("x")
            compressing.post("x") { body(Body.of("")) }
            compressing.post("x") {
                compressRequest = null
                body(Body.of("plain"))
            }
            server.received().map { it.text() to it.header("Content-Encoding") } shouldBe
                listOf("" to null, "" to null, "plain" to null)
        }

        served("a stream's progress counts its own bytes against its own length", OK) { client, _ ->
            val events = mutableListOf<Progress>()
            val chunks = ByteArrayOutputStream()
            Ky.of(client).put("x") {
                it.compressRequest("gzip")
                    .body(Body.ofStreams({ PLAIN.inputStream() }, PLAIN.size.toLong()))
                    .onUploadProgress { progress, chunk ->
                        events += progress
                        chunks.write(ByteArray(chunk.remaining()).also(chunk::get))
                    }
            }.send().join()
            events.size shouldBeGreaterThan 3
            events.map { it.fraction }.shouldBeSorted()
            events.map { it.totalBytes().asLong }.toSet() shouldBe setOf(PLAIN.size.toLong())
            events.filter { it.fraction == 1.0 }.map { it.transferredBytes } shouldBe listOf(PLAIN.size.toLong())
            chunks.toString(Charsets.UTF_8) shouldBe TEXT
        }

        served("a source that fails or has another length is not sent as whole", OK) { client, server ->
            val failing = object : InputStream() {
                override fun read(): Int = throw IOException("the disk broke")
            }
            val cases = mapOf(
                Body.ofStreams({ PLAIN.inputStream() }, PLAIN.size + 1L) to "it ended after ${PLAIN.size} of",
                Body.ofStreams({ PLAIN.inputStream() }, PLAIN.size - 1L) to "it has more than",
                Body.ofStream(SequenceInputStream(PLAIN.inputStream(), failing)) to "the disk broke",
            )
            for ((broken, reason) in cases) {
                shouldThrow<KyException> {
                    client.put("x") {
                        compressRequest = "gzip"
                        body(broken)
                    }
                }.message shouldContain "the request's body could not be read: $reason"
            }
            server.received() shouldBe emptyList()
        }

        onEachEngine("the server can decode a stream's first piece before the second exists") { client ->
            ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { listener ->
                val firstPiece = CompletableDeferred<String>()
                coroutineScope {
                    val connection = async(Dispatchers.IO) {
                        listener.accept().also { firstPiece.complete(firstWordOf(it.getInputStream())) }
                    }
                    val call = async {
                        client.post("http://127.0.0.1:${listener.localPort}/") {
                            compressRequest = "gzip"
                            body(endlessAfter("first").asBody())
                        }
                    }
                    firstPiece.await() shouldBe "first"
                    call.cancel()
                    connection.await().close()
                }
            }
        }

        served("a hop interceptor sees the bytes that are sent, and the log does not show them", OK) { client, server ->
            var signed = ByteArray(0)
            val lines = loggedDuring {
                Ky.of(client).post("x") { options ->
                    options.compressRequest("gzip").json(mapOf("password" to "hunter2"))
                        .use(Logging.create { it.logger("dev.kyjvm").detail(Logging.Detail.BODIES) })
                        .interceptHop { request, chain ->
                            signed = checkNotNull(request.body()).bytes()
                            chain.proceed(request)
                        }
                }.send().join()
            }
            signed shouldBe server.received().single().body()
            lines.joinToString() shouldContain "> (compressed)"
        }

        test("a coding that cannot compress is refused where it is set") {
            shouldThrow<IllegalArgumentException> { ky.create { compressRequest = "lz4" } }.message shouldContain
                "but not \"lz4\""
            shouldThrow<IllegalArgumentException> { ky.create { compressRequest = "deflate" } }
        }
    })

private fun endlessAfter(word: String) = flow {
    emit(word.toByteArray())
    awaitCancellation()
}

/** Reads a request's head and first chunk, and decodes five bytes of that. */
private fun firstWordOf(request: InputStream): String {
    while (request.readLine().isNotEmpty()) continue
    val chunk = request.readNBytes(request.readLine().toInt(16))
    return GZIPInputStream(chunk.inputStream()).readNBytes(5).decodeToString()
}
