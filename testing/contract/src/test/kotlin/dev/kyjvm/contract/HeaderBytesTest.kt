package dev.kyjvm.contract

import dev.kyjvm.CookieJar
import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.download
import dev.kyjvm.dsl.events
import dev.kyjvm.dsl.extend
import dev.kyjvm.dsl.get
import dev.kyjvm.dsl.post
import dev.kyjvm.dsl.put
import dev.kyjvm.http.Body
import dev.kyjvm.http.Headers
import dev.kyjvm.plugin.cache.Cache
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.flow.toList
import java.nio.file.Files

/** The test server reads and writes one character for each byte. */
private fun utf8(text: String) = String(text.toByteArray(), Charsets.ISO_8859_1)

private val values = mapOf(
    "Latin-1" to "re\u00e7u\u00a0",
    "UTF-8 within Latin-1" to utf8("voil\u00e0"),
    "UTF-8 beyond Latin-1" to utf8("\u65e5\u672c\ud83d\ude00"),
    "UTF-8 of the private use area" to utf8("a\uf7e7"),
    "every high byte" to (0x80..0xFF).joinToString("") { it.toChar().toString() },
)

class HeaderBytesTest :
    FunSpec({
        for ((kind, bytes) in values) {
            served(
                "a Latin-1 value is sent as its bytes ($kind)",
                Reply.ok(""),
                limit = Limit.REQUEST_HEADER_OUTSIDE_ASCII,
            ) {
                    api,
                    server,
                ->
                api.get("x") { header("X-Name", bytes) }
                api.post("x") {
                    header("X-Name", bytes)
                    body(Body.ofStream("\u00e9".repeat(20_000).byteInputStream(), 40_000))
                }
                server.received().map { it.header("X-Name") } shouldBe listOf(bytes, bytes)
                server.received().last().text() shouldBe "\u00e9".repeat(20_000)
            }

            served("a cookie goes back as it came ($kind)", Reply.ok("").header("Set-Cookie", "k=$bytes; Path=/")) {
                    api,
                    server,
                ->
                val withJar = api.extend {
                    cookies = CookieJar.create()
                    header("Cookie", "own=1")
                }
                repeat(2) { withJar.get("x") }
                server.received().last().header("Cookie") shouldBe
                    if (has(Quirk.SENDS_ONLY_ASCII_HEADERS)) "own=1" else "own=1; k=$bytes"
            }

            val tagged = Reply.ok("ok").header("ETag", "\"$bytes\"").header("Cache-Control", "no-cache")
            served("the cache sends an ETag back as it came ($kind)", tagged) { api, server ->
                val cached = api.extend { use(Cache.create()) }
                repeat(2) { cached.get<String>("x") shouldBe "ok" }
                server.received().last().header("If-None-Match") shouldBe
                    "\"$bytes\"".takeUnless { has(Quirk.SENDS_ONLY_ASCII_HEADERS) }
            }

            served(
                "an ETag can be sent back by the caller ($kind)",
                tagged,
                limit = Limit.REQUEST_HEADER_OUTSIDE_ASCII,
            ) {
                    api,
                    server,
                ->
                val tag = api.get("x").headers()["ETag"]
                api.put("x") { header("If-Match", tag) }
                server.received().last().header("If-Match") shouldBe "\"$bytes\""
            }

            val cut = Reply.raw(
                "HTTP/1.1 200 OK\r\nETag: \"$bytes\"\r\nAccept-Ranges: bytes\r\nContent-Length: 4\r\n\r\nab",
            )
            served("a later download resumes with its ETag as it came ($kind)", cut, Reply.ok("abcd")) { api, server ->
                val file = tempdir().toPath().resolve("file")
                val resuming = api.extend {
                    resumeDownloads = true
                    retry(0)
                }
                shouldThrow<NetworkException> { resuming.download("x", file).toList() }
                resuming.download("x", file).toList()
                Files.readString(file) shouldBe "abcd"
                server.received().last().header("If-Range") shouldBe
                    "\"$bytes\"".takeUnless { has(Quirk.SENDS_ONLY_ASCII_HEADERS) }
            }
        }

        val named = Reply.ok("").header("A", "re\u00e7u").header("B", utf8("re\u00e7u \u65e5"))
        served("a value is read as UTF-8 where it is valid as that, and otherwise as Latin-1", named) { api, _ ->
            api.get("x").headers().run { listOf(get("A"), get("B")) } shouldBe listOf("re\u00e7u", "re\u00e7u \u65e5")
        }

        val moved = Reply.status(302).header("Location", "/men\u00fc?q=\u00e9")
        val linked = Reply.ok("").header("Link", "</\u00fc>; title=\"\u00fc\"")
        served("a URL in Latin-1 keeps its bytes", moved, linked) { api, server ->
            api.get("x").headers()["Link"] shouldBe "</%FC>; title=\"\u00fc\""
            server.received().last().target() shouldBe "/men%FC?q=%E9"
        }

        val event = Reply.ok("id: \u00e9\u65e5\ndata: a\n\n").header("Content-Type", "text/event-stream")
        served(
            "an event id goes back as it came",
            event,
            Reply.status(204),
            limit = Limit.REQUEST_HEADER_OUTSIDE_ASCII,
        ) {
                api,
                server,
            ->
            api.events("x").toList().size shouldBe 1
            server.received().last().header("Last-Event-ID") shouldBe utf8("\u00e9\u65e5")
        }

        test("line breaks, other control characters and text beyond Latin-1 are refused") {
            for (character in "\r\n\u0000\u007f\u010a\u2028\uf7e7") {
                shouldThrow<IllegalArgumentException> { Headers.empty().with("A", "a${character}b") }
                    .message shouldContain "use printable Latin-1"
            }
        }

        test("OkHttp refuses a Latin-1 value in a head of 8 kB, and sends nothing") {
            TestServer.start(Reply.ok("")).use { server ->
                Wire.OKHTTP.withClient { api ->
                    api.get(server.url("/")) { header("A", "\u00e9" + "a".repeat(7800)) }
                    shouldThrow<IllegalArgumentException> {
                        api.get(server.url("/")) { header("A", "\u00e9" + "a".repeat(8200)) }
                    }.message shouldContain "cannot send a header value that is not UTF-8"
                }
                server.received().map { it.header("A") } shouldBe listOf("\u00e9" + "a".repeat(7800))
            }
        }
    })
