package dev.kyjvm.contract

import com.fasterxml.jackson.annotation.JsonIgnoreProperties
import com.fasterxml.jackson.annotation.JsonProperty
import com.fasterxml.jackson.databind.DeserializationFeature
import com.fasterxml.jackson.databind.ObjectMapper
import dev.kyjvm.DecodeException
import dev.kyjvm.ErrorEventException
import dev.kyjvm.KyClient
import dev.kyjvm.NetworkException
import dev.kyjvm.ServerEvent
import dev.kyjvm.TypeCheck
import dev.kyjvm.ValidationException
import dev.kyjvm.dsl.KotlinxCodec
import dev.kyjvm.dsl.create
import dev.kyjvm.dsl.data
import dev.kyjvm.dsl.event
import dev.kyjvm.dsl.events
import dev.kyjvm.dsl.extend
import dev.kyjvm.dsl.id
import dev.kyjvm.dsl.jsonLines
import dev.kyjvm.dsl.ky
import dev.kyjvm.dsl.type
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.interop.Jackson3Codec
import dev.kyjvm.interop.JacksonCodec
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.TypeRef
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.toList
import kotlinx.serialization.Serializable

private const val EVENTS = "Content-Type: text/event-stream\r\n"
private const val CHUNKED = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n"

@Serializable
private data class Delta(@param:JsonProperty("text") val text: String? = null)

@Serializable
private data class Step(
    @param:JsonProperty("text") val text: String? = null,
    @param:JsonProperty("error") val error: String? = null,
)

@JsonIgnoreProperties(ignoreUnknown = true)
private data class Tolerant(@param:JsonProperty("text") val text: String?)

private fun streaming(json: JsonCodec, text: String) = ky.create {
    engine =
        MockEngine.of(
            MockReply.status(200).withHeader("Content-Type", "text/event-stream").withBody(text.toByteArray()),
        )
    baseUrl = "http://a/"
    codec = json
}

private inline fun <reified T> KyClient.data() = events<T>("POST", "x").map { it.data }

class StreamFailuresTest :
    FunSpec({
        inEachStreamStyle(
            "a stream that is cut between chunks fails",
            Reply.raw("$CHUNKED$EVENTS\r\n9\r\ndata: a\n\n\r\n"),
            limit = Limit.CUT_BETWEEN_CHUNKS,
        ) { api, _ ->
            lines(api).failsAfter<NetworkException>("data: a", "")
            events(api, "POST").map { it.data }.failsAfter<NetworkException>("a")
        }

        val unfinished = "data: one\n\nid: 2\ndata: total\n"
        inEachStreamStyle(
            "a last event counts without its blank line",
            pieces(unfinished, headers = EVENTS),
            limit = Limit.LAST_EVENT_WITHOUT_BLANK_LINE,
        ) { api, _ ->
            events(api, "POST").toList().map { it.id + it.data }.toString() shouldBe "[one, 2total]"
        }

        served(
            "a last event is dropped where it may be cut, or will come again",
            pieces("data: one\n\ndata: tot", headers = EVENTS),
            pieces("retry: 1\n$unfinished", headers = EVENTS),
            Reply.status(204),
        ) { api, server ->
            api.events("POST", "x").toList().map { it.data } shouldBe listOf("one")
            api.events("x").toList().map { it.data } shouldBe listOf("one")
            server.received().last().header("Last-Event-ID") shouldBe null
        }

        served(
            "a close proves no end, though an end marker counts",
            Reply.raw("HTTP/1.1 200 OK\r\n$EVENTS\r\n$unfinished"),
        ) { api, _ ->
            api.events("POST", "x").toList().map { it.data } shouldBe listOf("one")
            api.events("POST", "x") { endMarker = "total" }.toList().size shouldBe 1
        }

        inEachStreamStyle(
            "what does not decode goes to a callback on request",
            pieces("[1]\n{\n[\"2\"]\n[3]\n"),
            pieces("data: oops\n\ndata: [4]\n\n", headers = EVENTS),
            pieces("{\n[5]\n"),
        ) { api, _ ->
            val skipped = mutableListOf<String>()
            val tolerant = api.extend {
                skipUndecodable { text, error ->
                    skipped +=
                        "$text ${error.javaClass.simpleName}"
                }
            }
            jsonLines(tolerant).toList() shouldBe listOf(listOf(1), listOf(3))
            typedEvents(tolerant).toList().map { it.data } shouldBe listOf(listOf(4))
            skipped shouldBe listOf("{ DecodeException", "[\"2\"] ValidationException", "oops DecodeException")
            jsonLines(api.extend { skipUndecodable { _, _ -> error("enough") } }).failsAfter<IllegalStateException>()
        }

        for (json in listOf(JacksonCodec.create(), Jackson3Codec.create(), KotlinxCodec.create())) {
            val name = json.javaClass.simpleName
            val first = "data: {\"text\":\"Hel\"}\n\n"

            test("an error that the type has no place for fails the stream [$name]") {
                val errors = listOf(
                    "error" to """{"error":{"message":"too busy"}}""",
                    "error" to """{"message":"too busy","text":""}""",
                    "error" to "too busy",
                    "message" to """{"id":1,"error":"too busy"}""",
                )
                for ((type, data) in errors) {
                    val api = streaming(json, "${first}event: $type\ndata: $data\n\n$first")
                    val unwilling = api.extend {
                        typeCheck = TypeCheck.OFF
                        eventTypes = setOf("message")
                        skipUndecodable { _, _ -> }
                    }
                    for (client in listOf(api, unwilling)) {
                        val error = client.data<Delta>().failsAfter<ErrorEventException>(Delta("Hel"))
                        error.event shouldBe ServerEvent.of(type, "", data)
                        error.message shouldContain ": too busy"
                    }
                }
                streaming(json, "event: error\ndata:\n\n").data<Delta>().failsAfter<ErrorEventException>()
                streaming(json, "event: error\ndata: {}\n\n").data<Delta>().failsAfter<ErrorEventException>()
                streaming(json, "{\"error\":\"no\"}").jsonLines<Delta>("x").failsAfter<ErrorEventException>()
                    .event.data shouldBe "{\"error\":\"no\"}"
            }

            test("an error that has a place is data, and an empty one is none [$name]") {
                val api = streaming(json, "event: error\ndata: {\"error\":\"no\",\"id\":1}\n\n")
                api.data<Step>().toList() shouldBe listOf(Step(error = "no"))
                api.data<Map<String, Any>>().toList().single()["error"] shouldBe "no"
                api.extend { eventTypes = setOf("message") }.data<Step>().failsAfter<ErrorEventException>()
                api.events("POST", "x").toList().single().type shouldBe "error"
                streaming(json, "{\"error\":null}\n{\"error\":false}\n{\"text\":\"error\"}")
                    .jsonLines<Delta>("x").toList() shouldBe listOf(Delta(), Delta(), Delta("error"))
            }
        }

        test("an error is found where the codec would drop it even when strict, or cannot be strict") {
            val lenient = JacksonCodec.of(ObjectMapper().enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY))
            val own = object : JsonCodec {
                override fun write(value: Any?, type: TypeRef<*>, request: Request) =
                    lenient.write(value, type, request)

                override fun read(json: ByteArray, type: TypeRef<*>, response: Response) =
                    lenient.read(json, type, response)
            }
            for (json in listOf(lenient, own)) {
                val api = streaming(json, "{\"text\":\"a\",\"error\":\"no\"}")
                api.jsonLines<Tolerant>("x").failsAfter<ErrorEventException>()
                api.jsonLines<Step>("x").toList() shouldBe listOf(Step("a", "no"))
            }
        }

        test("the server's reason shows no secret of the request") {
            streaming(
                KotlinxCodec.create(),
                "{\"error\":\"hunter2 and key77 are wrong\"}",
            ).jsonLines<Delta>("x?k=key77") {
                header("Authorization", "Bearer hunter2")
            }.failsAfter<ErrorEventException>().message shouldContain ": *** and *** are wrong"
        }
    })
