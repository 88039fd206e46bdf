package dev.kyjvm.contract

import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyResult
import dev.kyjvm.ValidationException
import dev.kyjvm.ValidationException.Part
import dev.kyjvm.contract.plugin.after
import dev.kyjvm.contract.plugin.broken
import dev.kyjvm.contract.plugin.simulated
import dev.kyjvm.contract.plugin.status
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Body
import dev.kyjvm.http.BodyReader
import dev.kyjvm.http.BodyWriter
import dev.kyjvm.http.Response
import dev.kyjvm.json.JsonDocument
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldEndWith
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.flow.toList
import kotlinx.serialization.Serializable
import java.io.IOException
import kotlin.time.Duration.Companion.seconds

@Serializable
private data class Age(val years: Int)

private class Business(val code: Any?) : Exception()

private val adult = validator<Age> { age -> expect("$.years", "at least 18", age.years) { it >= 18 } }

class ParsingTest :
    FunSpec({
        simulated("a bad request is refused before it is sent, and the error names the part") {
            for ((part, call) in mapOf<Part, OptionsScope.(Any) -> Unit>(
                Part.BODY to {
                    bodyValidator = adult
                    json(mapOf("years" to it))
                },
                Part.PATH_PARAMS to {
                    pathParamsValidator = adult
                    pathParam("years", it)
                },
                Part.SEARCH_PARAMS to {
                    searchParamsValidator = adult
                    searchParam("years", it)
                },
            )) {
                val api = client {}
                for (bad in listOf(17, "18")) {
                    val error = shouldThrow<ValidationException> { api.post(":years") { call(bad) } }
                    listOf(error.part, error.violations.single().value) shouldBe listOf(part, bad)
                }
                requests shouldBe emptyList()
                api.post(":years") { call(18) }
                api.post(":years") {
                    call(17)
                    validateRequests = false
                }
                mock.clearRequests()
            }
        }

        simulated("a response's validator sees each value, but no error body, and can be switched off") {
            val api = client { responseValidator = adult.and(validator<Age> { expect("$", "never", 0) { false } }) }
            reply(jsonReply(Age(3)))
            shouldThrow<ValidationException> { api.get<Age>("x") }.violations.map { it.path } shouldBe
                listOf("$.years", "$")
            shouldThrow<ValidationException> { api.get("x").json<Map<String, Int>>() }.part shouldBe Part.RESPONSE
            shouldThrow<ValidationException> { api.jsonLines<Age>("x").toList() }.message shouldEndWith "line 1"
            api.get<Age>("x") { validateResponses = false } shouldBe Age(3)
            reply(jsonReply(Age(3), 400))
            shouldThrow<HttpStatusException> { api.get("x") }.response.json<Age>() shouldBe Age(3)
        }

        test("a validator runs without HTTP") {
            listOf(
                adult.validate(Age(18)),
                adult.validate(Age(1)),
                adult.validate(JsonDocument.of("{")),
            ).map { it.valid } shouldBe listOf(true, false, false)
        }

        simulated("beforeParse unwraps an envelope or throws its error, and afterParse maps the value") {
            val api = client {
                beforeParse { body ->
                    if (body["code"].value() == 0) body["data"] else throw Business(body["code"].value())
                }
                afterParse<Age> { it.copy(years = it.years + checkNotNull(response).status) }
                responseValidator = adult
            }
            reply(
                MockReply.json("""{"code":0,"data":{"years":20}}"""),
                MockReply.json("""{"code":7}"""),
                MockReply.text("{"),
            )
            api.get("x").json<Age>() shouldBe Age(220)
            shouldThrow<Business> { api.post<Unit>("x") }.code shouldBe 7
            shouldThrow<DecodeException> { api.get<Age>("x") }
        }

        simulated("a reader and a writer plug in another format") {
            val csv = object : BodyReader<List<String>>, BodyWriter<List<String>> {
                override fun read(response: Response): List<String> {
                    if (response.text().isEmpty()) throw IOException("hunter2")
                    return response.text().split(",")
                }

                override fun write(value: List<String>) = value.joinToString(",").toByteArray()

                override fun accept() = "text/csv"

                override fun contentType() = "text/csv"
            }
            server = { status(200).withBody(it.body?.bytes() ?: ByteArray(0)) }
            client {}.read("PUT", "x", csv) { body(Body.of(listOf("a", "b"), csv)) } shouldBe listOf("a", "b")
            requests[0].headers.run { listOf(get("Accept"), get("Content-Type")) } shouldBe
                listOf("text/csv", "text/csv")
            shouldThrow<DecodeException> { client {}.read("x", csv) }.message shouldNotContain "hunter2"
        }

        simulated("a result is a value, an HTTP error or a failure, and never a cancellation") {
            val api = client {
                throwHttpErrors = false
                mapErrors { IllegalStateException(it) }
            }
            reply(
                jsonReply(Age(1)),
                jsonReply(Age(2), 422),
                status(502).withBody("<html>"),
                broken,
                jsonReply("no age"),
                status(200).after(9.seconds),
            )
            List(5) {
                when (val result = api.result<Age, Age>("x")) {
                    is KyResult.Success -> "${result.value} ${result.response.status}"
                    is KyResult.HttpError -> "${result.body} ${result.status}"
                    is KyResult.Failure -> result.error.javaClass.simpleName
                }
            } shouldBe listOf(
                "Age(years=1) 200",
                "Age(years=2) 422",
                "null 502",
                "NetworkException",
                "ValidationException",
            )
            kotlinx.coroutines.withTimeoutOrNull(1.seconds) { api.result<Age, Age>("x") } shouldBe null
        }
    })
