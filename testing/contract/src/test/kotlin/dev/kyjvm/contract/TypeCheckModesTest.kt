package dev.kyjvm.contract

import com.fasterxml.jackson.annotation.JsonProperty
import dev.kyjvm.DecodeException
import dev.kyjvm.ErrorEventException
import dev.kyjvm.TypeCheck
import dev.kyjvm.ValidationException
import dev.kyjvm.dsl.KotlinxCodec
import dev.kyjvm.dsl.create
import dev.kyjvm.dsl.extend
import dev.kyjvm.dsl.get
import dev.kyjvm.dsl.json
import dev.kyjvm.dsl.jsonLines
import dev.kyjvm.dsl.ky
import dev.kyjvm.dsl.listener
import dev.kyjvm.dsl.path
import dev.kyjvm.dsl.value
import dev.kyjvm.dsl.violations
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.interop.Jackson3Codec
import dev.kyjvm.interop.JacksonCodec
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.json.UnsupportedTypeException
import dev.kyjvm.json.Violation
import dev.kyjvm.plugin.observe.Metrics
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.micrometer.core.instrument.simple.SimpleMeterRegistry
import io.mockk.every
import io.mockk.mockk
import kotlinx.coroutines.flow.toList
import kotlinx.serialization.Serializable

@Serializable
private data class Stock(@param:JsonProperty("count") val count: Int)

private const val DRIFTED = """[{"count":"1"},{"count":2},{"count":"3"}]"""

private val codecs = mapOf(
    "Jackson 2" to JacksonCodec.create(),
    "Jackson 3" to Jackson3Codec.create(),
    "kotlinx" to KotlinxCodec.create(),
)

private fun client(json: JsonCodec, reply: String, mode: TypeCheck) = ky.create {
    engine = MockEngine.of(MockReply.json(reply))
    baseUrl = "http://a/"
    codec = json
    typeCheck = mode
}

class TypeCheckModesTest :
    FunSpec({
        for ((name, json) in codecs) {
            test("ENFORCE names the option, and OFF leaves a reply to $name") {
                shouldThrow<ValidationException> { client(json, DRIFTED, TypeCheck.ENFORCE).get<List<Stock>>("") }
                    .message shouldContain "typeCheck"
                loggedDuring {
                    client(json, DRIFTED, TypeCheck.OFF).get<List<Stock>>("").map { it.count } shouldBe listOf(1, 2, 3)
                } shouldBe emptyList()
                shouldThrow<ValidationException> { client(json, """{"count":[]}""", TypeCheck.OFF).get<Stock>("") }
                    .violations.map { it.path } shouldBe listOf("$.count")
                shouldThrow<DecodeException> { client(json, """{"count":""", TypeCheck.OFF).get<Stock>("") }
            }

            test("REPORT binds as OFF does with $name, and tells the listeners, the counter and the log") {
                val heard = mutableListOf<Violation>()
                val registry = SimpleMeterRegistry()
                val api = client(json, DRIFTED, TypeCheck.REPORT).extend {
                    use(Metrics.create(registry))
                    listener { onViolations { heard += it.violations } }
                }
                val lines = loggedDuring {
                    for ((template, id) in listOf("shops/:id" to 1, "shops/:id" to 2, "depots/:id" to 1)) {
                        api.get<List<Stock>>(template) { pathParam("id", id) }.map { it.count } shouldBe listOf(1, 2, 3)
                    }
                }
                heard.map { it.path to it.value } shouldBe
                    List(3) { listOf("$[0].count" to "1", "$[2].count" to "3") }.flatten()
                registry.get("ky.client.violations").tag("uri", "/shops/:id").counter().count() shouldBe 4.0
                lines.map { it.substringBefore(": ") } shouldBe
                    listOf("GET http://a/shops/1 (/shops/:id)", "GET http://a/depots/1 (/depots/:id)")
                lines[0] shouldContain "$[0].count: expected a 32-bit integer"
            }

            test("REPORT covers unknown properties under strict, late reads and streams with $name") {
                val heard = mutableListOf<String>()
                val api = client(json, """{"count":1,"new":2}""", TypeCheck.REPORT).extend {
                    listener { onViolations { event -> heard += event.violations.map { it.path } } }
                }
                api.get<Stock>("") shouldBe Stock(1)
                heard shouldBe emptyList()
                api.get("") { strict = true }.json<Stock>() shouldBe Stock(1)
                api.jsonLines<Stock>("") { strict = true }.toList() shouldBe listOf(Stock(1))
                heard shouldBe listOf("$.new", "$.new")
            }
        }

        test("REPORT binds a type that the codec cannot check, and reports that") {
            val heard = mutableListOf<Violation>()
            val own = mockk<JsonCodec>(relaxUnitFun = true) {
                every { read(any(), any(), any()) } throws UnsupportedTypeException("no check")
                every { readUnchecked(any(), any(), any()) } returns Stock(1)
            }
            val api = client(own, "1", TypeCheck.REPORT).extend { listener { onViolations { heard += it.violations } } }
            api.get<Stock>("") shouldBe Stock(1)
            heard.single().toString() shouldContain "no check"

            every { own.readUnchecked(any(), any(), any()) } throws UnsupportedTypeException("no binding")
            shouldThrow<UnsupportedTypeException> { api.get<Stock>("") }.message shouldBe "no binding"
            heard.size shouldBe 1
        }

        test("a listener's fatal error is not blamed on the codec") {
            val api = client(JacksonCodec.create(), DRIFTED, TypeCheck.REPORT).extend {
                listener { onViolations { throw InternalError("of the listener") } }
            }
            shouldThrow<InternalError> { api.get<List<Stock>>("") }.message shouldBe "of the listener"
        }

        test("an error item ends its stream as an error, even where the codec breaks on it") {
            val own = mockk<JsonCodec>(relaxUnitFun = true) {
                every { readStrictly(any(), any(), any()) } throws StackOverflowError()
            }
            val api = client(own, """{"error":"quota"}""", TypeCheck.ENFORCE)
            shouldThrow<ErrorEventException> { api.jsonLines<Stock>("").toList() }
        }

        test("the failure of a user's own codec is a DecodeException that does not quote it") {
            for (failure in listOf(
                IllegalStateException("hunter2"),
                NumberFormatException("hunter2"),
                StackOverflowError(),
                AssertionError("hunter2"),
            )) {
                val own = mockk<JsonCodec>(relaxUnitFun = true) { every { read(any(), any(), any()) } throws failure }
                val error = shouldThrow<DecodeException> { client(own, "1", TypeCheck.ENFORCE).get<Stock>("") }
                error.message shouldContain failure.javaClass.name
                error.message shouldNotContain "hunter2"
                error.cause?.cause shouldBe failure
            }
        }
    })
