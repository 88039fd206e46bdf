package dev.kyjvm.contract

import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.*
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import java.nio.file.Files
import java.nio.file.Path
import java.nio.file.attribute.PosixFilePermissions
import kotlin.io.path.listDirectoryEntries
import kotlin.io.path.readBytes
import kotlin.io.path.readText
import kotlin.io.path.writeBytes
import kotlin.io.path.writeText

private val data = noise(400_000)
private const val TAG = "ETag: \"v1\"\r\n"

/** The file from an offset on, cut after so many bytes. */
private fun rest(
    from: Int,
    sent: Int = data.size - from,
    headers: String = TAG,
    range: String = "$from-399999/400000",
) = cut(data.copyOfRange(from, data.size), sent, "${headers}Connection: close\r\nContent-Range: bytes $range\r\n", 206)

private val whole = Reply.status(200).body(data)

private fun Path.neighbours() = parent.listDirectoryEntries() - setOf(this)

private fun TestServer.ranges() = received().map { it.header("Range") }

class DownloadTest :
    FunSpec({
        fun target(): Path = tempdir().toPath().resolve("file.bin")

        inEachStyle(
            "a download that is cut three times arrives whole",
            cut(data, 100_000, TAG),
            rest(100_000, 50_000),
            rest(150_000, 1),
            rest(150_001),
        ) { api, server ->
            val (file, bar) = target() to Bar()
            download(
                api.extend {

                    checksum = sha256(data)
                    onDownloadProgress(bar)
                },
                "x",
                file,
            )
            file.readBytes() shouldBe data
            file.neighbours() shouldBe emptyList()
            server.ranges() shouldBe listOf(null, "bytes=100000-", "bytes=150000-", "bytes=150001-")
            server.received().last().header("If-Range") shouldBe "\"v1\""
            (1..4).map { bar.check(it, ends = it == 4) }.reduce(ByteArray::plus) shouldBe data
            bar.events.first { it.transmission == 2 }.fraction shouldBeGreaterThan 0.25
        }

        val stale = noise(400_000, seed = 2)
        for ((what, answer) in mapOf(
            "a changed file, or ranges ignored" to whole,
            "another version in spite of If-Range" to rest(1000, headers = "ETag: \"v2\"\r\n"),
            "another offset" to rest(999),
            "another total" to rest(1000, range = "1000-399999/500000"),
            "no usable Content-Range" to rest(1000, range = "*/400000"),
            "an encoded range" to rest(1000, headers = "Content-Encoding: gzip\r\n"),
            "416" to Reply.status(416),
        )) {
            served("a resume starts again on $what", cut(stale, 1000, TAG), answer, whole) { api, server ->
                val file = target()
                api.download("x", file) { retry(1) }.toList().last().fraction shouldBe 1.0
                file.readBytes() shouldBe data
                server.ranges().take(2) shouldBe listOf(null, "bytes=1000-")
            }
        }

        val date = "Last-Modified: Tue, 01 Dec 2026 10:00:00 GMT\r\nDate: Tue, 01 Dec 2026 10:00:0"
        for ((what, first, resumes) in listOf(
            Triple("no validator", cut(data, 1000), false),
            Triple("a weak tag", cut(data, 1000, "ETag: W/\"v1\"\r\n${date}5 GMT\r\n"), false),
            Triple("a date of this second", cut(data, 1000, "${date}0 GMT\r\n"), false),
            Triple("an older date", cut(data, 1000, "${date}5 GMT\r\n"), true),
            Triple("gzip", cut(gzip(data), 100_000, "${TAG}Content-Encoding: gzip\r\n"), false),
        )) {
            served(
                "with $what, resuming is $resumes",
                first,
                if (resumes) rest(1000, headers = "") else whole,
            ) { api, server ->
                val file = target()
                api.download("x", file).toList()
                file.readBytes() shouldBe data
                server.ranges() shouldBe listOf(null, "bytes=1000-".takeIf { resumes })
            }
        }

        for ((what, reply) in mapOf(
            "a cut" to cut(data, 1000),
            "an error page" to Reply.status(404).body("gone"),
            "a range that nobody asked for" to rest(5),
            "a wrong checksum" to Reply.ok("other"),
        )) {
            inEachStyle("$what leaves the old file alone", reply) { api, _ ->
                val (file, bar) = target().apply { writeText("old") } to Bar()
                val strict = api.extend {
                    throwHttpErrors = false
                    checksum = sha256(data)
                    onDownloadProgress(bar)
                }
                shouldThrow<KyException> { download(strict, "x", file) }
                file.readText() shouldBe "old"
                file.neighbours() shouldBe emptyList()
                bar.check(ends = false)
            }
        }

        served(
            "cancelling the collector ends the download, and leaves the old file",
            cut(data, 1000).thenStall(),
        ) { api, server ->
            val file = target().apply { writeText("old") }
            api.download("x", file).first().fraction shouldBeLessThan 0.01
            server.awaitClientClose()
            file.readText() shouldBe "old"
            file.neighbours() shouldBe emptyList()
        }

        served(
            "on request, a later run continues the same URL",
            cut(data, 1000, TAG),
            cut(data, 2000, TAG),
            rest(2000),
        ) { api, server ->
            val (file, resuming) = target() to api.extend {
                resumeDownloads = true
                retry(0)
            }
            shouldThrow<NetworkException> { resuming.download("other", file).toList() }
            shouldThrow<NetworkException> { resuming.download("x?key=secret", file).toList() }
            file.neighbours().single { "$it".endsWith(".info") }.readText() shouldNotContain "secret"
            resuming.download("x?key=secret", file) { checksum = sha256(data) }.toList()
            server.ranges() shouldBe listOf(null, null, "bytes=2000-")
            file.neighbours() shouldBe emptyList()
        }

        fun moved(to: String) = Reply.status(302).header("Location", to)
        served(
            "a redirect to another file is not resumed",
            moved("/1"),
            cut(stale, 1000, TAG),
            moved("/2"),
            rest(1000),
            whole,
        ) { api, _ ->
            val file = target()
            api.download("x", file).toList()
            file.readBytes() shouldBe data
        }

        served("a download that gets no further runs out of retries", cut(data, 1000, TAG)) { api, server ->
            shouldThrow<NetworkException> { api.download("x", target()).toList() }
            server.received().size shouldBe 3
        }

        served("a cancelled future can be resumed at once", cut(data, 1000, TAG).thenStall()) { api, server ->
            val (file, call) = target() to Ky.of(api).get("x") { it.resumeDownloads(true) }
            val last =
                (1..10).map { round ->
                    call.download(file).also {
                        server.awaitRequests(round)
                        it.cancel(true)
                    }
                }
            last.all { it.isCancelled } shouldBe true
            api.download("x", file) { resumeDownloads = true }.first()
        }

        served("a part in format 1 is continued", rest(7)) { api, server ->
            val file = target()
            val part = "file.bin.${sha256("file.bin".toByteArray()).hex().take(16)}.part"
            file.resolveSibling(part).writeBytes(data.copyOf(7))
            val url = sha256(server.url("/x").toByteArray()).hex()
            file.resolveSibling("$part.info").writeText("ky-download 1\n$url\n\"v1\"\n400000\n$url\n")
            api.download("x", file) { resumeDownloads = true }.toList()
            file.readBytes() shouldBe data
        }

        served("two lasting downloads cannot share a target", cut(data, 1000, TAG).thenStall()) { api, server ->
            val (file, resuming) = target() to api.extend { resumeDownloads = true }
            coroutineScope {
                val first = launch(Dispatchers.Default) { resuming.download("x", file).toList() }
                server.awaitRequests(1)
                shouldThrow<KyException> { resuming.download("x", file).toList() }.message shouldContain
                    "another download"
                first.cancel()
            }
        }

        served("a replaced file keeps its permissions and its links, whatever its name", Reply.ok("new")) { api, _ ->
            val file = target().resolveSibling("n".repeat(255)).apply { writeText("old") }
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"))
            api.download("x", Files.createSymbolicLink(file.resolveSibling("link"), file)).toList()
            file.readText() shouldBe "new"
            PosixFilePermissions.toString(Files.getPosixFilePermissions(file)) shouldBe "rw-------"
        }

        served("a bad target is refused before anything is sent", whole) { api, server ->
            for (file in listOf(target().parent, target().resolve("below"))) {
                shouldThrow<IllegalArgumentException> { api.download("x", file).toList() }
            }
            server.received() shouldBe emptyList()
        }
    })
