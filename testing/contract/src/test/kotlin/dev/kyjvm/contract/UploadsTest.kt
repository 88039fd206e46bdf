package dev.kyjvm.contract

import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Body
import dev.kyjvm.http.FormData
import dev.kyjvm.http.Request
import dev.kyjvm.interop.Publishers
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.throwables.shouldThrowExactly
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import java.io.IOException
import java.nio.ByteBuffer
import java.util.concurrent.SubmissionPublisher
import kotlin.io.path.writeBytes
import kotlin.io.path.writeText
import kotlin.time.Duration.Companion.milliseconds

private val data = noise(200_000)

private fun published() = java.util.concurrent.Flow.Publisher<ByteBuffer> { subscriber ->
    SubmissionPublisher<ByteBuffer>().use { source ->
        source.subscribe(subscriber)
        data.asList().chunked(30_000).forEach { source.submit(ByteBuffer.wrap(it.toByteArray())) }
    }
}

private fun flowing() = flowOf(data.copyOf(5), ByteArray(0), data.copyOfRange(5, data.size))

class UploadsTest :
    FunSpec({
        val file = tempdir().toPath().resolve("a#1.png").apply { writeBytes(data) }
        val size = data.size.toLong()

        for ((kind, body, length) in listOf(
            Triple("a file", Body.of(file), size),
            Triple("streams", Body.ofStreams { data.inputStream() }, null),
            Triple("streams with a length", Body.ofStreams({ data.inputStream() }, size), size),
        )) {
            inEachStyle("$kind can be sent again", Reply.status(503), Reply.ok("")) { api, server ->
                text(api.extend { body(body) }, "x", "PUT")
                server.received().map { it.header("Content-Length")?.toLong() to sha256(it.body()) } shouldBe
                    List(2) { length to sha256(data) }
            }
        }

        for ((kind, make) in mapOf<String, (Long?) -> Body>(
            "a stream" to {
                if (it == null) Body.ofStream(data.inputStream()) else Body.ofStream(data.inputStream(), it)
            },
            "a publisher" to { if (it == null) Publishers.body(published()) else Publishers.body(published(), it) },
            "a flow" to { flowing().asBody(it) },
        )) {
            served(
                "$kind is never sent twice",
                Reply.status(503),
                Reply.status(307).header("Location", "/y"),
            ) { api, server ->
                val once = make(null)
                shouldThrow<HttpStatusException> { api.put("x") { body(once) } }.message shouldContain "one-shot"
                shouldThrow<NetworkException> { api.put("x") { body(make(size)) } }.message shouldContain "one-shot"
                shouldThrow<IllegalArgumentException> { api.put("x") { body(once) } }.message shouldContain "one-shot"
                server.received().map { it.header("Content-Length") to sha256(it.body()) } shouldBe
                    listOf(null to sha256(data), "$size" to sha256(data))
            }

            served("$kind of another length than announced never arrives as whole", Reply.ok("")) { api, server ->
                for (wrong in listOf(size + 1, size - 1, 65_536, 30_000, 5, 0)) {
                    shouldThrowExactly<KyException> { api.put("x") { body(make(wrong)) } }.message shouldContain
                        "announced"
                }
                server.awaitClientClose()
                server.received().size shouldBe 0
            }
        }

        served("a source that fails is not retried, and never arrives as whole", Reply.ok("")) { api, server ->
            val own = IOException("disk")
            val failing = flow {
                emit(data)
                throw own
            }
            shouldThrowExactly<KyException> { api.put("x") { body(failing.asBody()) } }.cause shouldBeSameInstanceAs own
            shouldThrowExactly<KyException> { api.put("x") { body(Body.ofStreams { throw own }) } }.attempts shouldBe 1
            shouldThrow<IllegalArgumentException> { api.put("x") { body(Body.of(file.resolveSibling("none"))) } }
            server.awaitClientClose()
            server.received().size shouldBe 0
        }

        served("a beforeRetry hook can bring a new one-shot body", Reply.status(503), Reply.ok("")) { api, server ->
            api.put("x") {
                body(flowing().asBody())
                beforeRetry { it.withBody(flowing().asBody()) }
            }
            server.received().last().body() shouldBe data
        }

        served("a moving upload outlasts the timeout, and a silent one does not", Reply.ok("")) { api, server ->
            val quick = api.extend { timeout = 700.milliseconds }
            quick.post("x") {
                body(
                    flow {
                        repeat(10) {
                            delay(100)
                            emit(ByteArray(1))
                        }
                    }.asBody(),
                )
            }
            server.received().single().body().size shouldBe 10
            val stopped = CompletableDeferred<Unit>()
            val silent = flow<ByteArray> {
                try {
                    awaitCancellation()
                } finally {
                    stopped.complete(Unit)
                }
            }
            shouldThrow<RequestTimeoutException> { quick.post("x") { body(silent.asBody()) } }
            stopped.await()
        }

        served("a form goes out as browsers send it", Reply.ok("")) { api, server ->
            val note = file.resolveSibling("note.txt").apply { writeText("hi") }
            api.extend { header("Content-Type", "application/json") }.post("x") {
                multipart {
                    field("a\"\r\né", "one\ntwo")
                    file("doc", note)
                    file("raw", "ü\".\n", Body.of(byteArrayOf(65)))
                    json("meta", mapOf("n" to 1))
                }
            }
            val sent = server.received().single()
            val boundary = sent.header("Content-Type").orEmpty().substringAfter("multipart/form-data; boundary=")
            val start = "--$boundary\r\nContent-Disposition: form-data; name="
            sent.text() shouldBe listOf(
                "$start\"a%22%0D%0Aé\"\r\n\r\none\ntwo",
                "$start\"doc\"; filename=\"note.txt\"\r\nContent-Type: text/plain\r\n\r\nhi",
                "$start\"raw\"; filename=\"ü%22.%0A\"\r\nContent-Type: application/octet-stream\r\n\r\nA",
                "$start\"meta\"\r\nContent-Type: application/json\r\n\r\n{\"n\":1}",
                "--$boundary--\r\n",
            ).joinToString("\r\n")
            sent.header("Content-Length") shouldBe "${sent.body().size}"
        }

        val echo = { request: Received ->
            Reply.status(200).header("Content-Type", request.header("Content-Type").orEmpty()).body(request.body())
        }
        served("boundary and length follow a hook's edit", { echo }) { api, server ->
            fun Request.adding(name: String) =
                withBody(Body.multipart((body as Body.Multipart).form().withField(name, "1")))
            val form = api.post<FormData>("x") {
                header("Content-Type", "multipart/form-data; boundary=\"stale\"")
                body(Body.multipart(FormData.of(mapOf("n" to listOf(1, 2), "none" to null, "file" to file))))
                beforeRequest { it.adding("hook") }
                interceptHop { proceed(it.adding("hop")) }
            }
            form.parts.map { it.name } shouldBe listOf("n", "n", "file", "hook", "hop")
            form.values("n") shouldBe listOf("1", "2")
            form.parts[2].run { listOf(fileName, contentType, sha256(bytes())) } shouldBe
                listOf("a#1.png", "image/png", sha256(data))
            server.received().single().run { header("Content-Length") shouldBe "${body().size}" }
        }

        served("a part is held to its own length", Reply.ok("")) { api, server ->
            val parts = mapOf("short" to Body.ofStream("abc".byteInputStream(), 9), "open" to "x".byteInputStream())
            shouldThrowExactly<KyException> { api.post("x") { body(Body.multipart(FormData.of(parts))) } }
            server.awaitClientClose()
            server.received().size shouldBe 0
        }

        served("a slow listener is no silence", Reply.ok("")) { api, _ ->
            api.post("x") {
                body(Body.of(ByteArray(70_000)))
                timeout = 700.milliseconds
                onUploadProgress { progress, _ -> if (progress.fraction < 1) Thread.sleep(900) }
            }.status shouldBe 200
        }

        served("a form with a stream is chunked, and one-shot", { echo }) { api, server ->
            val body = Body.multipart(FormData.of(mapOf("in" to data.inputStream())))
            api.post("x") { body(body) }.formData().parts.single().bytes() shouldBe data
            server.received().single().header("Content-Length") shouldBe null
            body.spent() shouldBe true
        }

        served("formData reads a URL-encoded reply, and refuses others", { echo }) { api, _ ->
            api.post<FormData>("x") { body(Body.form(mapOf("a b" to "é&"))) }.get("a b") shouldBe "é&"
            shouldThrow<DecodeException> { api.post<FormData>("x") { json(1) } }.message shouldContain "form"
        }
    })
