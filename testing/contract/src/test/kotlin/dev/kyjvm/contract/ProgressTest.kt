package dev.kyjvm.contract

import dev.kyjvm.KyException
import dev.kyjvm.Progress
import dev.kyjvm.ProgressListener
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Body
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.toList
import java.io.ByteArrayOutputStream
import java.io.IOException
import java.net.InetAddress
import java.net.ServerSocket
import java.nio.ByteBuffer
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.time.Duration.Companion.milliseconds

/** Records events, and checks the rules that hold for every transmission. */
class Bar : ProgressListener {
    val events = CopyOnWriteArrayList<Progress>()
    private val chunks = CopyOnWriteArrayList<ByteArray>()

    override fun onProgress(progress: Progress, chunk: ByteBuffer) {
        chunk.isReadOnly shouldBe true
        chunks += ByteArray(chunk.remaining()).also(chunk::get)
        events += progress
    }

    /** Gives the bytes of the transmission's chunks. */
    fun check(transmission: Int = 1, ends: Boolean = true): ByteArray {
        val (own, bytes) = events.zip(chunks).filter { it.first.transmission == transmission }.unzip()
        own.zipWithNext { before, after ->
            after.transferredBytes shouldBeGreaterThan before.transferredBytes
            (after.fraction >= before.fraction) shouldBe true
        }
        own.filter { it.fraction.toFloat() >= 1 } shouldBe if (ends) listOf(own.last()) else emptyList()
        if (own.size > 1) bytes.none { it.isEmpty() } shouldBe true
        return ByteArrayOutputStream().apply { bytes.forEach(::write) }.toByteArray()
    }
}

class ProgressTest :
    FunSpec({
        val data = noise(400_000)
        val text = data.toHexString().toByteArray()
        val zipped = gzip(text)

        for ((kind, reply, expected, total) in listOf(
            Download("a known length", Reply.status(200).body(data), data, data.size),
            Download("an unknown length", Reply.chunked("") { it.write(data) }, data, null),
            Download("one byte of unknown length", pieces("x"), "x".toByteArray(), null),
            Download("an empty body", Reply.ok(""), ByteArray(0), 0),
            Download("gzip", Reply.status(200).header("Content-Encoding", "gzip").body(zipped), text, zipped.size),
        )) {
            inEachStyle("a download of $kind reaches 1 once", reply) { api, _ ->
                val bar = Bar()
                text(api.extend { onDownloadProgress(bar) }, "x")
                bar.check() shouldBe expected
                bar.events.last().totalBytes shouldBe total?.toLong()
                bar.events.last().transferredBytes shouldBe (total ?: expected.size).toLong()
                if (expected.size > 100_000 && total != null) bar.events.any { it.fraction in 0.2..0.8 } shouldBe true
            }
        }

        served(
            "a retry is a new transmission, and errors and redirects are none",
            cut(data, 300_000),
            Reply.status(503).body("busy"),
            Reply.status(302).header("Location", "/y").body("moved"),
            Reply.status(200).body(data),
        ) { api, _ ->
            val bar = Bar()
            api.get("x") { onDownloadProgress(bar) }
            bar.check(1, ends = false).size shouldBeGreaterThan 0
            bar.check(2) shouldBe data
            bar.events.last().transmission shouldBe 2
        }

        // A declared length over the limit is refused before any progress, so the second reply is compressed.
        served(
            "a failure never shows 1",
            Reply.status(200).body(data),
            Reply.status(200).header("Content-Encoding", "gzip").body(gzip(data)),
        ) { api, _ ->
            for (
            failing in listOf<OptionsScope.() -> Unit>({ checksum = sha256(text) }, { maxResponseSize = 399_999 })
            ) {
                val bar = Bar()
                shouldThrow<KyException> { api.extend(failing).get("x") { onDownloadProgress(bar) } }
                bar.check(ends = false).size shouldBeGreaterThan 0
            }
        }

        served(
            "more than was announced stays below 1",
            Reply.chunked("Content-Length: 10\r\n") { it.write(data) },
            limit = Limit.CHUNKS_WITH_A_LENGTH,
        ) { api, _ ->
            val bar = Bar()
            api.get("x") { onDownloadProgress(bar) }
            bar.check() shouldBe data
            bar.events.first().fraction shouldBeGreaterThan 0.999
        }

        served("a stream counts what its reader has taken", Reply.status(200).body(data)) { api, _ ->
            val bar = Bar()
            var taken = 0L
            api.chunks("x") { onDownloadProgress(bar) }.collect { chunk ->
                taken += chunk.size
                (bar.events.last().transferredBytes <= taken) shouldBe true
            }
            bar.check() shouldBe data
        }

        for ((kind, body, bytes, length) in listOf(
            Sent("bytes", Body.of(data), data, "400000"),
            Sent("an empty body", Body.of(""), ByteArray(0), "0"),
            Sent("an unknown length", Body.ofStreams { data.inputStream() }, data, null),
        )) {
            inEachStyle(
                "an upload of $kind reaches 1 in each transmission",
                Reply.status(503),
                Reply.status(307).header("Location", "/y"),
                Reply.ok(""),
            ) { api, server ->
                val bar = Bar()
                text(
                    api.extend {
                        body(body)
                        onUploadProgress(bar)
                    },
                    "x",
                    "PUT",
                )
                (1..3).forEach { bar.check(it) shouldBe bytes }
                server.received().map { it.header("Content-Length") to it.body().size } shouldBe
                    List(3) { length to bytes.size }
            }
        }

        served("a server that does not read stalls the bar, and meets the timeout", Reply.stall()) { api, _ ->
            ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { deaf ->
                val bar = Bar()
                shouldThrow<RequestTimeoutException> {
                    api.put("http://127.0.0.1:${deaf.localPort}/") {
                        body(Body.of(ByteArray(64 shl 20)))
                        timeout = 700.milliseconds
                        onUploadProgress(bar)
                    }
                }
                bar.check(ends = false)
                bar.events.last().fraction shouldBeLessThan 0.3
            }
        }

        served("a listener's exception comes out unchanged", Reply.ok("x")) { api, _ ->
            val own = IOException("mine")
            shouldThrow<IOException> {
                api.get("x") { onDownloadProgress { _, _ -> throw own } }
            } shouldBeSameInstanceAs own
            for (bytes in listOf(data, ByteArray(1))) {
                shouldThrow<IOException> {
                    api.put("x") {
                        body(Body.of(bytes))
                        onUploadProgress { _, _ -> throw own }
                    }
                } shouldBeSameInstanceAs own
            }
        }

        served(
            "a slow collector gets the end of each direction, and does not slow the transfer",
            Reply.status(200).body(data),
        ) { api, _ ->
            val bar = Bar()
            api {
                val transfer = transfer {
                    post<ByteArray>("x") {
                        body(Body.of(data))
                        onUploadProgress(bar)
                    }
                }
                val seen = transfer.progress.onEach { transfer.await() }.toList()
                seen.filter { it.fraction == 1.0 }.map { it.direction } shouldBe Progress.Direction.entries
                seen.size shouldBeLessThan 5
                transfer.await() shouldBe data
            }
            bar.check() shouldBe data
        }
    })

private data class Download(val kind: String, val reply: Reply, val bytes: ByteArray, val total: Int?)

private data class Sent(val kind: String, val body: Body, val bytes: ByteArray, val length: String?)
