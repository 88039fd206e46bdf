package dev.kyjvm.contract

import dev.kyjvm.ChecksumException
import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.ServerEvent
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.testing.Reply
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.test.runTest
import kotlin.time.Duration.Companion.milliseconds

private const val TYPE = "Content-Type: text/event-stream; charset=utf-8\r\n"

private fun sse(text: String) = pieces(text, headers = TYPE)

private fun message(data: Any, id: String = "") = ServerEvent.of("message", id, data)

@OptIn(kotlinx.coroutines.ExperimentalCoroutinesApi::class)
class EventsTest :
    FunSpec({
        inEachStreamStyle(
            "a POST reads typed events up to the marker",
            endless("data: [1]\n\ndata:\n\ndata: [DONE]\n\n", TYPE),
        ) { api, server ->
            val chat = api.extend {
                endMarker = "[DONE]"
                json(mapOf("stream" to true))
            }
            typedEvents(chat).toList() shouldBe listOf(message(listOf(1)))
            server.awaitClientClose()
            server.received().single().run { listOf(text(), header("Accept")) } shouldBe
                listOf("{\"stream\":true}", "text/event-stream")
        }

        inEachStreamStyle("a stream without its marker is an error", sse("data: a\n\ndata: [DONE]")) { api, server ->
            for (method in listOf("POST", "GET")) {
                events(
                    api.extend { endMarker = "[DONE]" },
                    method,
                ).failsAfter<NetworkException>(message("a")).message shouldContain "[DONE]"
            }
            server.received().size shouldBe 2
        }

        inEachStreamStyle(
            "GET reconnects with the last finished id, until 204",
            cutAfter("retry: 1\nid: 1\ndata: a\n\nid: 2\ndata: lost", TYPE),
            sse("data: b\n\nid\n\n"),
            Reply.status(204),
        ) { api, server ->
            events(api.extend { header("Last-Event-ID", "0") }).toList() shouldBe
                listOf(message("a", "1"), message("b", "1"))
            server.received().map { it.header("Last-Event-ID") } shouldBe listOf("0", "1", null)
        }

        served(
            "POST reconnects only on request",
            sse("retry: 1\ndata: a\n\n"),
            sse("retry: 1\ndata: b\n\n"),
            Reply.status(204),
        ) { api, server ->
            api.events("POST", "x").toList() shouldBe listOf(message("a"))
            api.events("POST", "x") { reconnect = true }.toList() shouldBe listOf(message("b"))
            server.received().size shouldBe 3
        }

        served("a lasting error ends the reconnecting", sse("retry: 1\ndata: a\n\n"), Reply.status(401)) { api, _ ->
            api.events("x").failsAfter<HttpStatusException>(message("a")).status shouldBe 401
        }

        val longWait = Reply.status(503).header("Retry-After", "3600")
        served("a server's long wait is not waited", sse("retry: 1\ndata: a\n\n"), longWait) { api, _ ->
            api.events("x").failsAfter<HttpStatusException>(message("a")).status shouldBe 503
        }

        served("a marker does not skip the checksum", sse("data: end\n\n")) { api, _ ->
            api.events("x") {
                endMarker = "end"
                checksum = sha256(noise(1))
            }.failsAfter<ChecksumException>()
        }

        served("the reply of a wrong type can be read", Reply.json("{}")) { api, _ ->
            api.events("x").failsAfter<DecodeException>().response.text() shouldBe "{}"
        }

        served("a stream that never opens has only its retries", Reply.status(503)) { api, _ ->
            api.events("x").failsAfter<HttpStatusException>().attempts shouldBe 3
        }

        served(
            "an id that no header can carry is not silently dropped",
            sse("retry: 1\nid: a\u0007\ndata: a\n\n"),
        ) { api, _ ->
            api.events("x").failsAfter<KyException>(message("a", "a\u0007")).message shouldContain "control character"
        }

        inEachStreamStyle("a wrong content type is a clear error", Reply.json("{}")) { api, server ->
            events(api).failsAfter<DecodeException>().message shouldContain
                "no text/event-stream; status 200, application/json"
            server.received().size shouldBe 1
        }

        val late = Reply.chunked(TYPE) { out ->
            Thread.sleep(1200)
            out.write("data: a\n\n".toByteArray())
        }
        served("only idleTimeout bounds a silence", late) { api, _ ->
            api.events<String>("x") { timeout = 700.milliseconds }.first() shouldBe message("a")
            api.events("POST", "x") {
                idleTimeout = 50.milliseconds
            }.failsAfter<RequestTimeoutException>().message shouldContain "idleTimeout"
        }

        test("reconnections back off from the server's wait, up to a limit") {
            runTest {
                val opened = MockReply.status(200).withBody(
                    "retry: 5000\ndata: a\n\n".toByteArray(),
                ).withHeader("Content-Type", "text/event-stream")
                val times = mutableListOf<Long>()
                val time = asScheduler()
                ky.events("http://a/") {
                    scheduler = time
                    engine = MockEngine.create {
                        times += testScheduler.currentTime
                        if (times.size <= 2) opened else MockReply.status(503)
                    }
                    maxReconnects = 4
                    retry(0)
                }.map { it.data }.failsAfter<HttpStatusException>("a", "a")
                times.zipWithNext { a, b -> b - a } shouldBe listOf(5000L, 5000, 10_000, 20_000, 30_000)
            }
        }
    })
