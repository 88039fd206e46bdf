package dev.kyjvm.contract.plugin

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.contract.inEachStyle
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrowExactly
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import io.kotest.matchers.string.shouldNotContain
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.delay
import kotlin.time.Duration.Companion.seconds

private const val FORM = "application/x-www-form-urlencoded"

private fun grant() = Auth.clientCredentials("https://id.test/token", "app", "hunter 2&")

private fun form(text: String) = MockReply.text(text).withHeader("Content-Type", FORM)

/** The Authorization header that the API gets, where the token endpoint answers so. */
private suspend fun World.sentAfter(answer: MockReply, kind: Auth = grant()): String? {
    reply(answer, status(200))
    return client { auth(kind) }.get("x").request.headers["Authorization"]
}

private suspend fun World.refusalOf(answer: MockReply, kind: Auth = grant()): KyException {
    val before = requests.size
    val error = shouldThrowExactly<KyException> { sentAfter(answer, kind) }
    requests.drop(before).map { it.url.host } shouldBe listOf("id.test")
    return error
}

class TokenReplyTest :
    FunSpec({
        inEachStyle(
            "a token endpoint's error code is in the message",
            Reply.status(400).body("""{"error":"invalid_scope","error_description":"x is unknown"}"""),
        ) { root, server ->
            val api = root.extend { auth(Auth.clientCredentials(server.url("/token"), "app", "hunter2")) }
            val error = shouldThrowExactly<KyException> { text(api, "x") }
            error.message shouldEndWith ": invalid_scope: x is unknown"
            error.cause.shouldBeInstanceOf<HttpStatusException>().status shouldBe 400
        }

        simulated("an error is read with any status, as JSON or as a form") {
            val answers = mapOf(
                MockReply.json("""{"error":"invalid_client"}""") to "invalid_client",
                MockReply.json("""{"access_token":null,"error":"a","error_description":"b"}""") to "a: b",
                MockReply.json("""{"error":{"code":101,"message":"no such app"}}""") to "101: no such app",
                form("error=invalid_grant&error_description=Try+later") to "invalid_grant: Try later",
            )
            for ((answer, reason) in answers) {
                for (status in listOf(200, 400, 401)) {
                    refusalOf(answer.withStatus(status)).message shouldEndWith ": $reason"
                }
            }
        }

        simulated("an error's description shows no credential, and stays one short line") {
            val kind = grant().withTokenParam("client_assertion", "signed.jwt").withTokenParam("scope", "read")
            val echo = "hunter 2& hunter+2%26 YXBwOmh1bnRlcisyJTI2 signed.jwt read\\n" + "x".repeat(5000)
            val answer = MockReply.json("""{"error":"invalid_client","error_description":"$echo"}""")
            for (status in listOf(200, 401)) {
                val error = refusalOf(answer.withStatus(status), kind)
                for (message in listOf(error.message, error.cause?.message)) {
                    message shouldContain "invalid_client: *** *** *** *** read"
                    message shouldNotContain "\n"
                    message shouldNotContain "x".repeat(200)
                }
                refusalOf(answer.withStatus(status), kind.withSecretInBody()).message shouldNotContain "hunter"
            }
        }

        simulated("a reply without a token that can be sent is refused, and is not quoted") {
            val neither = "neither a JSON object nor a form"
            val answers = mapOf(
                "<html><a href='?a&access_token=t0ken'>" to neither,
                """{"access_token":"t0ken""" to neither,
                """["t0ken"]""" to neither,
                "" to neither,
                """{"id_token":"t0ken"}""" to "no access_token",
                "access_token=t0ken%0D%0AX:+1" to "not printable ASCII",
            )
            for ((body, reason) in answers) {
                val message = refusalOf(MockReply.text(body)).message
                message shouldContain reason
                message shouldNotContain "t0ken"
            }
            refusalOf(MockReply.text("<html>").withStatus(403)).message shouldContain "answered 403"
        }

        simulated("a token is read from JSON or a form, whatever the label") {
            val bodies = listOf(
                "access_token=a%2Bb%3D&token_type=bearer\n",
                "scope=&access_token=a%2Bb=",
                "\uFEFF {\"access_token\":\"a+b=\",\"error\":null}",
            )
            for (body in bodies) {
                for (type in listOf(FORM, "$FORM; charset=utf-8", "text/plain", "application/json")) {
                    sentAfter(MockReply.text(body).withHeader("Content-Type", type)) shouldBe "Bearer a+b="
                }
            }
        }

        simulated("expires_in counts as a number, as text and in a form") {
            val answers = listOf("100", "\"100\"", "100.5", "1e2").map {
                MockReply.json("""{"access_token":"t","expires_in":$it}""")
            }
            for (answer in answers + form("access_token=t&expires_in=100")) {
                val before = requests.size
                server = { answer }
                val api = client { auth(grant()) }
                for (wait in listOf(0, 69, 31)) {
                    delay(wait.seconds)
                    api.get("x")
                }
                requests.drop(before).map { it.url.path } shouldBe listOf("/token", "/x", "/x", "/token", "/x")
            }
        }

        simulated("a token of an unknown type is refused, unless withTokenHeader names that type") {
            fun typed(type: String) = MockReply.json("""{"access_token":"t0ken","token_type":"$type"}""")
            for (type in listOf("Bearer", "bearer", "BEARER", "BearerToken", "")) {
                sentAfter(typed(type)) shouldBe "Bearer t0ken"
            }
            for (type in listOf("DPoP", "mac", "N_A")) {
                refusalOf(typed(type)).message shouldContain "the token_type is $type, not Bearer"
            }
            refusalOf(form("access_token=t0ken&token_type=mac")).message shouldContain "token_type is mac"
            refusalOf(typed("t0ken")).message shouldNotContain "t0ken"
            sentAfter(typed("token"), grant().withTokenHeader("Authorization", "Token")) shouldBe "Token t0ken"
        }
    })
