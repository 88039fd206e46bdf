package dev.kyjvm.contract.dsl

import dev.kyjvm.DecodeException
import dev.kyjvm.KyException
import dev.kyjvm.ValidationException
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.json.JsonCodec
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.mockk.every
import io.mockk.mockk
import kotlinx.serialization.Contextual
import kotlinx.serialization.Serializable
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonElement
import java.time.Instant
import java.util.Optional

@Serializable
data class User(val name: String, val age: Int = 1)

@Serializable
data class Event(@Contextual val at: Instant, @Contextual val note: Optional<String>)

class Unmarked

class JsonTest :
    FunSpec({
        val echo = autoClose(TestServer.start { Reply.json(it.text()) })
        val api = autoClose(ky.create { baseUrl = echo.origin() })

        suspend fun reply(body: String) = api.post("") { body(Body.of(body)) }

        test("defaults are written and unknown properties ignored") {
            api.post<String>("") { json(listOf(User("Ada"))) } shouldBe """[{"name":"Ada","age":1}]"""
            reply("""[{"name":"Ada","x":[]}]""").json<List<User>>() shouldBe listOf(User("Ada"))
        }

        test("maps, lists and trees go both ways") {
            val text = """{"n":1,"s":"x","u":{"name":"Ada","age":1},"l":[2.5,null,true,12345678901]}"""
            api.post<String>("") {
                json(
                    mapOf(
                        "n" to 1,
                        "s" to "x",
                        "u" to User("Ada"),
                        "l" to listOf(2.5, null, true, 12345678901),
                    ),
                )
            } shouldBe
                text
            reply(text).json<Map<String, Any?>>()["l"] shouldBe listOf(2.5, null, true, 12345678901)
            reply(text).json<Map<*, *>>()["s"] shouldBe "x"
            api.post<JsonElement>("") { json(Json.parseToJsonElement(text)) }.toString() shouldBe text
        }

        test("java.time and Optional go both ways") {
            for (note in listOf(Optional.of("n"), Optional.empty())) {
                api.post<Event>("") { json(Event(Instant.EPOCH, note)) } shouldBe Event(Instant.EPOCH, note)
            }
            shouldThrow<ValidationException> { reply("\"soon\"").json<Instant>() }
        }

        test("an empty body fits only types that can be absent") {
            api.post<User?>("") shouldBe null
            api.post<Unit>("") shouldBe Unit
            api.post<Optional<User>>("") shouldBe Optional.empty()
            shouldThrow<DecodeException> { api.post<User>("") }
        }

        test("a mismatch gives its path, and a late read reaches beforeError") {
            val response = api.post("") {
                body(Body.of("""[{"name":"a"},{"name":"b","age":[]}]"""))
                beforeError { KyException("at " + (it as ValidationException).violations[0].path, call, it) }
            }
            shouldThrow<KyException> { response.json<List<User>>() }.message shouldContain "at $[1].age"
        }

        test("bare words are no JSON") {
            for (body in listOf("oops", "[01]", """{"a":NaN}""")) {
                shouldThrow<DecodeException> {
                    reply(body).json<JsonElement>()
                }
            }
        }

        test("a class without a serializer is named, with the cure") {
            shouldThrow<IllegalArgumentException> { api.post("") { json(Unmarked()) } }.message shouldContain
                "@Serializable"
            shouldThrow<IllegalArgumentException> { reply("{}").json<Unmarked>() }.message shouldContain "Unmarked"
        }

        test("an object becomes search parameters") {
            api.get("") { searchParamsFrom(User("A B")) }.url.query shouldBe "name=A+B&age=1"
        }

        test("the user's Json is used as configured") {
            api.post<String>("") {
                codec = KotlinxCodec.of(Json)
                json(User("Ada"))
            } shouldBe """{"name":"Ada"}"""
        }

        test("a codec is told the request and the response") {
            val own = mockk<JsonCodec>(relaxUnitFun = true) {
                every { write(any(), any(), any()) } answers { thirdArg<Request>().method.toByteArray() }
                every { read(any(), any(), any()) } answers
                    { User(firstArg<ByteArray>().decodeToString(), thirdArg<Response>().status) }
            }
            api.put<User>("") {
                codec = own
                json(0)
            } shouldBe User("PUT", 200)
        }
    })
