package dev.kyjvm.contract

import dev.kyjvm.DecodeException
import dev.kyjvm.ErrorEventException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.ValidationException
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Reply
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import java.nio.charset.Charset
import java.util.concurrent.Semaphore
import kotlin.time.Duration.Companion.milliseconds

private const val NESTED = """{"names": ["no"], "data": [{"names": []}, {"n\u0061mes": ["é\"]", "😀"]}], "total": 2}"""

private fun byteByByte(bytes: ByteArray, headers: String = "") =
    Reply.chunked(headers) { out -> bytes.forEach { out.write(it.toInt()) } }

class JsonArrayTest :
    FunSpec({
        inEachStreamStyle(
            "the array is the body, or lies at a path",
            Reply.json(" [[1], [],\n[2, 3]] "),
            Reply.json("[]"),
            byteByByte(NESTED.toByteArray()),
        ) { api, server ->
            jsonArray(api).toList() shouldBe listOf(listOf(1), listOf(), listOf(2, 3))
            jsonArray(api).toList() shouldBe emptyList()
            nestedArray(api).toList() shouldBe listOf("é\"]", "😀")
            server.received().map { it.header("Accept") }.toSet() shouldBe setOf("application/json")
        }

        inEachStreamStyle(
            "a fault of the document fails the stream after the items before it",
            Reply.json(NESTED.dropLast(1)),
            Reply.json("[[1], [2,]]"),
            Reply.json("""{"data": [{}], "message": "try later"}"""),
            Reply.json("""{"orders": []}"""),
        ) { client, server ->
            val api = client.extend { skipUndecodable { _, _ -> error("a fault of the document is no item") } }
            nestedArray(api).failsAfter<DecodeException>("é\"]", "😀").message shouldContain "cut short"
            jsonArray(api).failsAfter<DecodeException>(listOf(1)).message shouldContain "malformed at byte 9"
            val missing = nestedArray(api).failsAfter<DecodeException>()
            missing.message shouldContain "has no $.data[1]"
            missing.bodyStart shouldContain "try later"
            jsonArray(api).failsAfter<DecodeException>().message shouldContain "at $ is not an array, but an object"
            server.received().size shouldBe 4
        }

        inEachStreamStyle("an item that does not fit is named, or skipped", Reply.json("[[1], {}, [3]]")) { api, _ ->
            jsonArray(api).failsAfter<ValidationException>(listOf(1)).message shouldEndWith "in $[1]"
            val skipped = mutableListOf<String>()
            jsonArray(api.extend { skipUndecodable { text, _ -> skipped += text } }).toList() shouldBe
                listOf(listOf(1), listOf(3))
            skipped shouldBe listOf("{}")
        }

        inEachStreamStyle(
            "a break is retried before the first item only",
            cutAfter("[[7"),
            cutAfter("[[1], [2]"),
        ) { api, server ->
            jsonArray(api.extend { retry(5) }).failsAfter<NetworkException>(listOf(1), listOf(2)).attempts shouldBe 2
            server.received().size shouldBe 2
        }

        val taken = Semaphore(0)
        val waitingForReader = Reply.chunked("") { out ->
            for (piece in listOf("[[1]", ",[2]")) {
                out.write(piece.toByteArray())
                taken.acquire()
            }
            while (true) out.write(" ".repeat(1000).toByteArray())
        }
        inEachStreamStyle("an item arrives at once, and leaving frees the connection", waitingForReader) {
                api,
                server,
            ->
            jsonArray(api).onEach { taken.release() }.take(2).toList() shouldBe listOf(listOf(1), listOf(2))
            server.awaitClientClose()
        }

        served("the timeout bounds a silence", cutAfter("[1, 2").thenStall()) { api, _ ->
            api.jsonArray<Int>("x") { timeout = 500.milliseconds }.failsAfter<RequestTimeoutException>(1)
        }

        val endlessItem = Reply.chunked("") { out ->
            out.write("[\"a\", \"".toByteArray())
            while (true) out.write("x".repeat(65_536).toByteArray())
        }
        served("an endless item is refused", endlessItem) { api, _ ->
            api.jsonArray<String>("x").failsAfter<ResponseSizeException>("a").limit shouldBe 16 * 1024 * 1024
        }

        served("an item that reports an error fails the stream", Reply.json("""[[1], {"error": "busy"}]""")) { api, _ ->
            api.jsonArray<List<Int>>("x").failsAfter<ErrorEventException>(listOf(1)).event.data shouldContain "busy"
        }

        served("null is an item only of a nullable type", Reply.json("[1, null]")) { api, _ ->
            api.jsonArray<Int?>("x").toList() shouldBe listOf(1, null)
            api.jsonArray<Int>("x").failsAfter<ValidationException>(1)
        }

        served(
            "marks, charsets and codings are read",
            byteByByte("\uFEFF[\"é\"]".toByteArray()),
            byteByByte("\uFEFF[\"é\"]".toByteArray(Charsets.UTF_16LE)),
            byteByByte("[\"é\"]".toByteArray(Charsets.ISO_8859_1), "Content-Type: text/json; charset=latin1\r\n"),
            byteByByte(gzip("[\"é\"]".toByteArray()), "Content-Encoding: gzip\r\n"),
        ) { api, _ ->
            repeat(4) { api.jsonArray<String>("x").toList() shouldBe listOf("é") }
        }

        for ((label, charset, text) in listOf(
            Triple("iso-8859-1", "ISO-8859-1", "é"),
            Triple("iso-8859-1", "UTF-8", "é"),
            Triple("koi8-r", "UTF-8", "я"),
            Triple("Shift_JIS", "Shift_JIS", "表"),
            Triple("Big5", "Big5", "功"),
            Triple("gbk", "GBK", "学乗"),
            Triple("iso-2022-jp", "ISO-2022-JP", "あ"),
        )) {
            val body = """{"$text": ["$text", "a"]}""".toByteArray(Charset.forName(charset))
            val reply = byteByByte(body, "Content-Type: application/json; charset=$label\r\n")
            served("keys and items are read in $charset that is declared as $label", reply) { api, _ ->
                api.jsonArray<String>("x", listOf(text)).toList() shouldBe listOf(text, "a")
            }
        }

        served(
            "bytes that are not of the declared charset fail the stream",
            Reply.status(200).header("Content-Type", "application/json; charset=Shift_JIS")
                .body("[\"\u0095\"]".toByteArray(Charsets.ISO_8859_1)),
        ) { api, _ ->
            api.jsonArray<String>("x").failsAfter<DecodeException>().message shouldContain "charset"
        }
    })
