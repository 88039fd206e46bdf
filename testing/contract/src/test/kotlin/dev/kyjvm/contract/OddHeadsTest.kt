package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.delete
import dev.kyjvm.dsl.get
import dev.kyjvm.dsl.ky
import dev.kyjvm.dsl.post
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import okhttp3.Call
import okhttp3.EventListener
import okhttp3.OkHttpClient
import java.util.concurrent.atomic.AtomicInteger

private const val OK = "HTTP/1.1 200 OK\r\n"
private const val CHUNKS = "\r\n2\r\nok\r\n0\r\n\r\n"

/** The calls are POSTs, which no retry can rescue. The server keeps its connection, so only the framing ends a body. */
class OddHeadsTest :
    FunSpec({
        fun isRead(what: String, reply: String, limit: Limit? = null) =
            served("$what is read", Reply.raw(reply).thenStall(), limit = limit) { api, server ->
                repeat(2) { api.post<String>("x") shouldBe "ok" }
                server.received().size shouldBe 2
            }

        isRead(
            "a length given twice in one line",
            "${OK}Content-Length: 2, 2\r\n\r\nok",
            Limit.LENGTH_TWICE_IN_ONE_LINE,
        )
        isRead(
            "chunked named twice in one line",
            "${OK}Transfer-Encoding: chunked, Chunked\r\n$CHUNKS",
            Limit.ODD_TRANSFER_ENCODING,
        )
        isRead(
            "a Transfer-Encoding of identity",
            "${OK}Transfer-Encoding: identity\r\nContent-Length: 2\r\n\r\nok",
            Limit.ODD_TRANSFER_ENCODING,
        )
        for ((what, reply) in mapOf(
            "a length given on two lines" to "${OK}Content-Length: 2\r\ncontent-length: 2\r\n\r\nok",
            "chunked named on two lines" to "${OK}Transfer-Encoding: chunked\r\nTransfer-Encoding: chunked\r\n$CHUNKS",
            "a folded length" to "${OK}Content-Length:\r\n 2\r\n\r\nok",
            "a head whose lines end without CR" to "HTTP/1.1 200 OK\nContent-Length: 2\n\nok",
            "a header of 12 kB" to "${OK}X: ${"x".repeat(12_000)}\r\nContent-Length: 2\r\n\r\nok",
            "the answer after three 1xx replies" to
                "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 102 Busy\r\n\r\nHTTP/1.1 103 Hints\r\nLink: </a>\r\n\r\n" +
                "${OK}Content-Length: 2\r\n\r\nok",
        )) {
            isRead(what, reply)
        }

        served("a body that ends with the connection is read", Reply.raw("${OK}X: y\r\n\r\nok")) { api, _ ->
            api.post<String>("x") shouldBe "ok"
        }

        val folded = "${OK}Policy: a;\r\n\tsrc https://b.test\r\nNext: 1\r\nContent-Length: 0\r\n\r\n"
        served("a folded header is one value", Reply.raw(folded)) { api, _ ->
            val headers = api.post("x").headers()
            headers.names().map { it.lowercase() } shouldBe listOf("content-length", "next", "policy")
            headers["Policy"]?.replace(Regex("\\s+"), " ") shouldBe "a; src https://b.test"
        }

        for ((what, rest) in mapOf(
            "a length" to "Content-Length: 17\r\n\r\n",
            "a length and that content" to "Content-Length: 4\r\n\r\nnull",
            "chunks" to "Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n",
        )) {
            val reply = Reply.raw("HTTP/1.1 204 No Content\r\nX-Id: 7\r\n$rest").thenStall()
            served("a 204 with $what is a success, and spoils no later call", reply, Reply.ok("next")) { api, server ->
                api.delete("x").run { listOf(status(), headers()["X-Id"], text()) } shouldBe listOf(204, "7", "")
                api.post<String>("x") shouldBe "next"
                server.received().size shouldBe 2
            }
        }

        for ((what, reply) in mapOf(
            "two lengths in one line" to "${OK}Content-Length: 2, 3\r\n\r\nokk",
            "two lengths on two lines" to "${OK}Content-Length: 2\r\nContent-Length: 3\r\n\r\nokk",
            "a negative length" to "${OK}Content-Length: -5\r\n\r\nok",
            "a coding under the chunks" to "${OK}Transfer-Encoding: gzip, chunked\r\n$CHUNKS",
        )) {
            served("a reply with $what fails", Reply.raw(reply)) { api, _ ->
                shouldThrow<NetworkException> { api.post("x") }
            }
        }

        test("OkHttp is not left to parse a negative length") {
            TestServer.start(Reply.raw("${OK}Content-Length: -5\r\n\r\nok")).use { server ->
                Wire.OKHTTP.withClient { api ->
                    shouldThrow<NetworkException> { api.post(server.url("/")) }.message shouldContain "is negative"
                }
            }
        }

        onEachEngine("a chunk that is longer than its size fails") { api ->
            TestServer.start(Reply.raw("${OK}Transfer-Encoding: chunked\r\n\r\n$OVERLONG_CHUNK")).use { server ->
                runCatching { api.post<String>(server.url("/")) }.getOrNull() shouldBe
                    "hel".takeIf { has(Quirk.CUTS_AN_OVERLONG_CHUNK) }
            }
        }

        val twice = Reply.raw("${OK}Content-Length: 2\r\n\r\nok${OK}Content-Length: 5\r\n\r\nextra").thenStall()
        served("what follows a reply never passes for the next one", twice) { api, _ ->
            repeat(3) { api.get<String>("x") shouldBe "ok" }
        }

        test("a head is mended beside the listener of the user's own OkHttpClient") {
            val started = AtomicInteger()
            val listener = object : EventListener() {
                override fun callStart(call: Call) {
                    started.incrementAndGet()
                }
            }
            TestServer.start(Reply.raw("${OK}Content-Length: 2, 2\r\n\r\nok")).use { server ->
                OkHttpEngine.of(OkHttpClient.Builder().eventListener(listener).build()).use { shared ->
                    ky.post<String>(server.url("/")) { engine = shared } shouldBe "ok"
                    started.get() shouldBe 1
                }
            }
        }
    })
