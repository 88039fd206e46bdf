package dev.kyjvm.contract.dsl

import dev.kyjvm.dsl.KotlinxCodec
import dev.kyjvm.dsl.body
import dev.kyjvm.dsl.ky
import dev.kyjvm.dsl.post
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.interop.Jackson3Codec
import dev.kyjvm.interop.JacksonCodec
import dev.kyjvm.json.JsonCodec
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable
import kotlinx.serialization.json.Json
import kotlinx.serialization.modules.SerializersModule
import kotlinx.serialization.modules.polymorphic
import kotlinx.serialization.modules.subclass
import java.util.UUID

@Serializable
private sealed interface Part

@Serializable
@SerialName("text")
private data class Text(val text: String) : Part

@Serializable
private class Image(val type: String) : Part

@Serializable
private sealed class Outcome<T> {
    @Serializable
    @SerialName("none")
    data object None : Outcome<Nothing>()
}

@Serializable
private abstract class Attachment

@Serializable
@SerialName("file")
private class Upload(val size: Int) : Attachment()

@Serializable
private enum class Role {
    @SerialName("the-user")
    USER,
}

@Serializable
@JvmInline
private value class Key(val text: String)

@Serializable
private class Paged(val items: List<Int>, val total: Int) : List<Int> by items

@Serializable
private class Wrapper<T>(val content: T)

private suspend inline fun <reified T> sent(value: T, json: JsonCodec? = null): String {
    val server = MockEngine.of(MockReply.status(204))
    ky.post("http://a/") {
        engine = server
        codec = json
        json(value)
    }
    return checkNotNull(server.requests().single().body).bytes().decodeToString().replace('"', '\'')
}

class UntypedBodiesTest :
    FunSpec({
        test("the members of a map or list of mixed values keep their discriminator") {
            val parts: List<Part> = listOf(Text("hi"))
            sent(mapOf("model" to "m", "content" to parts)) shouldBe
                "{'model':'m','content':[{'type':'text','text':'hi'}]}"
            sent(listOf(1, Outcome.None, arrayOf(Text("a")))) shouldBe
                "[1,{'type':'none'},[{'type':'text','text':'a'}]]"
        }

        test("a member that has the discriminator as a property writes it once") {
            sent(listOf(1, Image("png"))) shouldBe "[1,{'type':'png'}]"
        }

        test("a body that is declared as its own class, or as Any, has none") {
            sent(listOf(Text("a"))) shouldBe "[{'text':'a'}]"
            sent<Any>(Text("a")) shouldBe "{'text':'a'}"
        }

        test("a member that is generic, or implements List, is written by its own serializer") {
            sent(
                mapOf("n" to 1, "page" to Paged(listOf(1), 9), "box" to Wrapper(Text("a")), "pair" to (1 to null)),
            ) shouldBe
                "{'n':1,'page':{'items':[1],'total':9},'box':{'content':{'type':'text','text':'a'}}," +
                "'pair':{'first':1,'second':null}}"
        }

        test("Jackson writes the subclass of a Kotlin base that has no type ids") {
            for (jackson in listOf(JacksonCodec.create(), Jackson3Codec.create())) {
                sent<Part>(Text("a"), jackson) shouldBe "{'text':'a'}"
                sent(mapOf("all" to listOf<Part>(Text("a"))), jackson) shouldBe "{'all':[{'text':'a'}]}"
            }
        }

        test("an open hierarchy needs its registration") {
            val registered = Json {
                serializersModule = SerializersModule { polymorphic(Attachment::class) { subclass(Upload::class) } }
            }
            sent(listOf("a", Upload(1)), KotlinxCodec.of(registered)) shouldBe "['a',{'type':'file','size':1}]"
            shouldThrow<IllegalArgumentException> { sent(listOf<Attachment>(Upload(1))) }.message shouldContain
                "Attachment"
        }

        test("keys are written by their serializers, or refused") {
            sent(mapOf(Role.USER to 1, Key("k") to "", 2 to true, UUID(0, 1) to null)) shouldBe
                "{'the-user':1,'k':'','2':true,'${UUID(0, 1)}':null}"
            shouldThrow<IllegalArgumentException> { sent(mapOf(Text("a") to 1, "b" to "")) }
            shouldThrow<IllegalArgumentException> { sent(mapOf(Unmarked() to 1)) }.message shouldContain "Unmarked"
            shouldThrow<IllegalArgumentException> { sent(mapOf(1 to 1, "1" to "")) }.message shouldContain
                "written alike"
        }
    })
