package dev.kyjvm.contract

import com.fasterxml.jackson.databind.JsonNode
import com.fasterxml.jackson.databind.node.ArrayNode
import com.fasterxml.jackson.databind.node.ObjectNode
import dev.kyjvm.DecodeException
import dev.kyjvm.ValidationException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.interop.Ky
import dev.kyjvm.json.Violation
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.serialization.Contextual
import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable
import kotlinx.serialization.builtins.ListSerializer
import kotlinx.serialization.builtins.serializer
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonNames
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.json.JsonTransformingSerializer
import kotlinx.serialization.json.jsonPrimitive
import java.time.Instant
import kotlin.random.Random

@Serializable
private class Shop(
    val name: String,
    val items: List<Item>,
    val prices: Map<String, Double>,
    val payment: Payment,
    @Contextual val opened: Instant,
    val parent: Shop? = null,
) {
    enum class Size { S, M }

    @Serializable class Item(val age: Int, val rank: Byte, val size: Size, val sold: Boolean)

    @Serializable sealed interface Payment

    @Serializable
    @SerialName("card")
    class Card(val number: Long) : Payment

    @Serializable
    @SerialName("cash")
    object Cash : Payment
}

private object CommaList : JsonTransformingSerializer<List<Int>>(ListSerializer(Int.serializer())) {
    override fun transformDeserialize(element: JsonElement) =
        JsonArray(element.jsonPrimitive.content.split(",").map { JsonPrimitive(it.toInt()) })
}

@Serializable
@JvmInline
private value class Count(val value: UByte)

@OptIn(kotlinx.serialization.ExperimentalSerializationApi::class)
@Serializable
private class Special(
    @Serializable(CommaList::class) val list: List<Int>,
    @JsonNames("n") val count: Count,
    val tree: JsonElement,
    val byId: Map<Int, Pair<Int, String?>>,
)

private fun answering(json: String, isStrict: Boolean = false) = ky.create {
    engine = MockEngine.of(MockReply.json(json))
    strict = isStrict
}

private inline fun violationsOf(read: () -> Unit) = try {
    read()
    emptyList()
} catch (error: ValidationException) {
    error.violations
}

/** Those of both languages, which must agree in their paths and values. */
private suspend fun violations(json: String, strict: Boolean = false): List<Violation> {
    val api = answering(json, strict)
    val java = violationsOf { Ky.of(api).get("http://a/").blocking().json(JavaShop::class.java) }
    val kotlin = violationsOf { api.get<Shop>("http://a/") }
    withClue(json) { java.map { it.path to it.value } shouldBe kotlin.map { it.path to it.value } }
    return kotlin
}

private fun Random.shop(depth: Int = 0): ObjectNode = mapper.valueToTree(
    listOf(
        "name" to listOf("", "é\"\\\n😀", "5").random(this),
        "items" to List(nextInt(3)) {
            mapOf("age" to nextInt(), "rank" to nextInt(-128, 128), "size" to "S", "sold" to nextBoolean())
        },
        "prices" to List(nextInt(3)) { "p$it" to listOf(nextDouble() * 1e300, nextInt()).random(this) }.toMap(),
        "payment" to if (nextBoolean()) mapOf("type" to "cash") else mapOf("number" to nextLong(), "type" to "card"),
        "opened" to "2026-01-02T03:04:05Z",
        "parent" to if (depth < 2 && nextBoolean()) shop(depth + 1) else null,
    ).shuffled(this).toMap(),
)

/** For each place in the document, its path and the ways to damage it. */
private fun places(node: JsonNode, path: String): List<Pair<String, List<() -> Unit>>> = when (node) {
    is ArrayNode -> node.flatMapIndexed { index, item -> places(item, "$path[$index]") }

    is ObjectNode -> node.entries().flatMap { (name, value) ->
        val wrong = when (name) {
            "name" -> listOf("5", "true", "[]")
            "age" -> listOf("20.75", "\"5\"", "2147483648", "true")
            "rank" -> listOf("128", "-129", "1e1")
            "size", "type" -> listOf("\"XL\"", "0")
            "sold" -> listOf("1", "\"true\"")
            "number" -> listOf("9223372036854775808", "{}")
            "opened" -> listOf("\"soon\"", "true")
            else -> listOf("\"1\"")
        } + listOfNotNull("null".takeIf { name != "parent" })
        val removal = listOf<() -> Unit> { node.remove(name) }.filter { name != "parent" && !path.endsWith("prices") }
        listOf(
            "$path.$name" to wrong.map<String, () -> Unit> { { node.replace(name, mapper.readTree(it)) } } + removal,
        ) + places(value, "$path.$name")
    }

    else -> emptyList()
}

class TypeCheckTest :
    FunSpec({
        test("five different mistakes give five violations, and the message has no values") {
            val json = """
            {"name": null, "payment": {"type": "cash"}, "opened": "2026-01-02T03:04:05Z", "prices": {
                "a b": "hunter2"
            },
             "items": [{"age": 1, "rank": 300, "size": "XL"}]}
        """
            violations(json) shouldBe listOf(
                Violation.of("$.name", "a string", null),
                Violation.of("$.prices[\"a b\"]", "a number", "hunter2"),
                Violation.of("$.items[0].rank", "an 8-bit integer", 300),
                Violation.of("$.items[0].size", "a value of Size", "XL"),
                Violation.of("$.items[0].sold", "a boolean, which is missing", null),
            )
            val error = shouldThrow<ValidationException> { answering(json).get<Shop>("http://a/") }
            error.message shouldContain "$.items[0].rank: expected an 8-bit integer"
            error.stackTraceToString() shouldNotContain "hunter2"
        }

        test("each damage is found at its path, and nothing in a valid document") {
            val random = Random(6)
            repeat(400) {
                val shop = random.shop()
                violations(shop.toPrettyString(), strict = true) shouldBe emptyList()
                val damaged = mutableListOf<String>()
                for ((path, damages) in places(shop, "$").shuffled(random).take(4)) {
                    // A damaged place hides what lies in it, and a damaged discriminator its siblings.
                    val reach = path.removeSuffix(".type")
                    if (damaged.any { it.startsWith(reach) || reach.startsWith(it.removeSuffix(".type")) }) continue
                    damages.random(random)()
                    damaged += path
                }
                withClue(shop) { violations(shop.toString()).map { it.path }.sorted() shouldBe damaged.sorted() }
            }
        }

        test("strict reports unknown properties, and the list ends at 100") {
            val shop = Random(1).shop().apply { repeat(150) { put("x$it", it) } }.toString()
            violations(shop) shouldBe emptyList()
            violations(shop, strict = true).run { size to first() } shouldBe
                (100 to Violation.of("$.x0", "no such property", 0))
        }

        test("malformed JSON stays a DecodeException, whatever else is wrong") {
            for (
            json in listOf(
                """{"name": 5,""",
                """{"name": 5} x""",
                """{"a": "\x"}""",
                "{\"a\": \"\t\"}",
                """{"a": 1.}""",
                "[1,]",
            )
            ) {
                shouldThrow<DecodeException> { answering(json).get<Shop>("http://a/") }
                shouldThrow<DecodeException> {
                    Ky.of(answering(json)).get("http://a/").blocking().json(JavaShop::class.java)
                }
            }
        }

        test("a Kotlin type is checked by what its serializers take") {
            val valid = """{"list": "1,2", "n": 255, "tree": null, "byId": {"1": {"first": 1, "second": null}}}"""
            answering(valid, isStrict = true).get<Special>("http://a/").list shouldBe listOf(1, 2)
            val invalid = """{"list": {}, "count": 256, "tree": 1, "byId": {"1": {"first": "1", "second": ""}}}"""
            violationsOf { answering(invalid).get<Special>("http://a/") }.map { it.path } shouldBe
                listOf("$.list", "$.count", "$.byId[\"1\"].first")
        }
    })
