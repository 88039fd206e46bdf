package dev.kyjvm.contract.dsl

import dev.kyjvm.ValidationException
import dev.kyjvm.dsl.KotlinxCodec
import dev.kyjvm.dsl.body
import dev.kyjvm.dsl.create
import dev.kyjvm.dsl.get
import dev.kyjvm.dsl.ky
import dev.kyjvm.dsl.path
import dev.kyjvm.dsl.post
import dev.kyjvm.dsl.violations
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.interop.Jackson3Codec
import dev.kyjvm.interop.JacksonCodec
import dev.kyjvm.json.Violation
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.serialization.Contextual
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable
import kotlinx.serialization.builtins.ListSerializer
import kotlinx.serialization.builtins.LongAsStringSerializer
import kotlinx.serialization.builtins.serializer
import kotlinx.serialization.encoding.Decoder
import kotlinx.serialization.encoding.Encoder
import kotlinx.serialization.encoding.decodeStructure
import kotlinx.serialization.encoding.encodeCollection
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonClassDiscriminator
import kotlinx.serialization.json.JsonDecoder
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonNamingStrategy
import kotlinx.serialization.json.JsonPrimitive
import java.io.IOException
import java.time.Instant
import java.util.Optional
import kotlin.random.Random

@Serializable
@SerialName("item")
private data class Fruit(val name: String)

@Serializable
@SerialName("item")
private data class Tool(val label: String)

@Serializable
private data class Box<T>(val content: T, val more: List<Box<T>> = emptyList())

@Serializable
@JvmInline
private value class Grams(val value: UInt)

@Serializable
private enum class Ripeness {
    @SerialName("1")
    GREEN,

    @SerialName("0")
    RIPE,
}

@OptIn(ExperimentalSerializationApi::class)
@Serializable
@JsonClassDiscriminator("sort")
private sealed interface Goods {
    @Serializable
    data class Loose(val weight: Grams, val ripeness: Ripeness?) : Goods

    @Serializable
    data class Packed(val box: Box<Goods>) : Goods

    @Serializable
    data object Nothing : Goods
}

/** An array of a name and a count, which its descriptor calls a list of strings. */
private object Tuple : KSerializer<Pair<String, Int>> {
    override val descriptor = ListSerializer(String.serializer()).descriptor

    override fun serialize(encoder: Encoder, value: Pair<String, Int>) = encoder.encodeCollection(descriptor, 2) {
        encodeSerializableElement(descriptor, 0, String.serializer(), value.first)
        encodeSerializableElement(descriptor, 1, Int.serializer(), value.second)
    }

    override fun deserialize(decoder: Decoder) = decoder.decodeStructure(descriptor) {
        val name = decodeSerializableElement(descriptor, decodeElementIndex(descriptor), String.serializer())
        val count = decodeSerializableElement(descriptor, decodeElementIndex(descriptor), Int.serializer())
        decodeElementIndex(descriptor)
        name to count
    }
}

/** In JSON a string, and in any other format a list. */
private object Joined : KSerializer<List<Int>> {
    private val list = ListSerializer(Int.serializer())
    override val descriptor = list.descriptor

    override fun serialize(encoder: Encoder, value: List<Int>) = encoder.encodeString(value.joinToString(","))

    override fun deserialize(decoder: Decoder): List<Int> = if (decoder is JsonDecoder) {
        decoder.decodeString().split(",").filter { it.isNotEmpty() }.map { it.toIntOrNull() ?: throw IOException(it) }
    } else {
        decoder.decodeSerializableValue(list)
    }
}

@Serializable
private data class Delivery(
    val fruit: Box<Fruit>,
    val fruits: Box<List<Fruit>>,
    val goods: Map<Ripeness, List<Goods?>>,
    val sizes: Triple<Byte, Float, Char>,
    val extra: JsonElement,
    @Serializable(Tuple::class) val tuple: Pair<String, Int>,
    @Serializable(Joined::class) val joined: List<Int>,
    @Serializable(LongAsStringSerializer::class) val bigId: Long,
    @Contextual val at: Instant,
    @Contextual val note: Optional<String>,
    val count: Int = 0,
    val comment: String? = null,
)

private fun Random.goods(): Goods = when (nextInt(3)) {
    0 -> Goods.Loose(Grams(nextInt().toUInt()), (Ripeness.entries + null).random(this))
    1 -> Goods.Packed(Box(goods()))
    else -> Goods.Nothing
}

private fun Random.delivery() = Delivery(
    Box(Fruit("a"), List(nextInt(3)) { Box(Fruit("\"$it")) }),
    Box(List(nextInt(3)) { Fruit("$it") }),
    Ripeness.entries.take(nextInt(3)).associateWith { List(nextInt(3)) { goods().takeIf { nextBoolean() } } },
    Triple(nextInt().toByte(), listOf(Float.MAX_VALUE, nextFloat()).random(this), "a7\n".random(this)),
    listOf(JsonPrimitive(1), JsonArray(emptyList()), JsonPrimitive(null as String?)).random(this),
    "t" to nextInt(),
    List(nextInt(3)) { nextInt() },
    nextLong(),
    Instant.ofEpochMilli(nextLong(1L shl 42)),
    Optional.ofNullable("n".takeIf { nextBoolean() }),
    nextInt(2),
    "c".takeIf { nextBoolean() },
)

private data class Paging(val page: Int, val size: Int = 20, val done: Boolean = false) {
    var cursor: Long = 0
    var tags: List<String> = emptyList()
}

private fun replying(json: String) = ky.create { engine = MockEngine.of(MockReply.json(json.replace('\'', '"'))) }

@OptIn(ExperimentalSerializationApi::class)
class KotlinShapesTest :
    FunSpec({
        test("whatever kotlinx.serialization writes is read back") {
            val echo = MockEngine.create { MockReply.json(checkNotNull(it.body).bytes().decodeToString()) }
            val sparse = Json {
                explicitNulls = false
                namingStrategy = JsonNamingStrategy.SnakeCase
            }
            val random = Random(13)
            for (json in listOf(KotlinxCodec.create(), KotlinxCodec.of(Json), KotlinxCodec.of(sparse))) {
                val api = ky.create {
                    engine = echo
                    codec = json
                    strict = true
                }
                repeat(100) {
                    val delivery = random.delivery()
                    api.post<Delivery>("http://a/") { json(delivery) } shouldBe delivery
                }
            }
        }

        test("two classes with one serial name keep their own shapes") {
            replying("{'name':'a'}").get<Fruit>("http://a/") shouldBe Fruit("a")
            replying("{'label':'b'}").get<Tool>("http://a/") shouldBe Tool("b")
            replying("{'content':[{'name':'a'}]}").get<Box<List<Fruit>>>("http://a/").content shouldBe
                listOf(Fruit("a"))
            replying("{'content':[{'label':'b'}]}").get<Box<List<Tool>>>("http://a/").content shouldBe listOf(Tool("b"))
            shouldThrow<ValidationException> { replying("{'label':5}").get<Tool>("http://a/") }.violations shouldBe
                listOf(Violation.of("$.label", "a string", 5))
        }

        test("an array of boxed numbers goes both ways in each codec") {
            val echo = MockEngine.create { MockReply.json(checkNotNull(it.body).bytes().decodeToString()) }
            for (json in listOf(KotlinxCodec.create(), JacksonCodec.create(), Jackson3Codec.create())) {
                val api = ky.create {
                    engine = echo
                    codec = json
                }
                api.post<Array<Int>>("http://a/") { json(arrayOf(1, 2)) }.toList() shouldBe listOf(1, 2)
                api.post<Map<Int, Array<Long?>>>("http://a/") { json(mapOf(1 to arrayOf(2L, null))) }
                    .getValue(1).toList() shouldBe listOf(2L, null)
            }
        }

        test("a serializer's checked exception is a violation") {
            @Serializable
            class Holder(@Serializable(Joined::class) val joined: List<Int>)
            shouldThrow<ValidationException> { replying("{'joined':'x'}").get<Holder>("http://a/") }
                .violations.map { it.path } shouldBe listOf("$.joined")
        }

        test("numbers are no positions and no dates, and a repeated key takes its last value") {
            replying("'0'").get<Ripeness>("http://a/") shouldBe Ripeness.RIPE
            shouldThrow<ValidationException> { replying("[0]").get<List<Ripeness>>("http://a/") }
            shouldThrow<ValidationException> { replying("1709547330000").get<Instant>("http://a/") }
                .message shouldContain "milliseconds, read a Long"
            replying("{'name':1,'name':'b'}").get<Fruit>("http://a/") shouldBe Fruit("b")
        }

        test("jackson-module-kotlin supplies defaults, and a parameter without one stays required") {
            val codecs = listOf(
                JacksonCodec.of(com.fasterxml.jackson.module.kotlin.jacksonObjectMapper()),
                Jackson3Codec.of(tools.jackson.module.kotlin.jacksonObjectMapper()),
            )
            for (jackson in codecs) {
                replying("{'page':1}").get<Paging>("http://a/") { codec = jackson } shouldBe Paging(1)
                shouldThrow<ValidationException> {
                    replying("{'done':null}").get<Paging>("http://a/") { codec = jackson }
                }.violations.map { it.path } shouldBe listOf("$.done", "$.page")
            }
        }
    })
