package dev.kyjvm.contract

import dev.kyjvm.CookieJar
import dev.kyjvm.ErrorEventException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.WebSocketClosedException
import dev.kyjvm.contract.plugin.World
import dev.kyjvm.contract.plugin.after
import dev.kyjvm.contract.plugin.simulated
import dev.kyjvm.contract.plugin.status
import dev.kyjvm.contract.websocket.WsServer
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Body
import dev.kyjvm.http.FormData
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.plugin.cache.Cache
import dev.kyjvm.plugin.cache.Dedupe
import dev.kyjvm.plugin.observe.Curl
import dev.kyjvm.plugin.observe.Logging
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.flow.toList
import kotlinx.serialization.json.JsonPrimitive
import java.net.URLEncoder
import kotlin.random.Random
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds

private fun saying(reason: String) = status(400).withBody("""{"message":${JsonPrimitive(reason)}}""")

/** What the message has after the status. */
private suspend fun World.reasonOf(answer: MockReply, options: OptionsScope.() -> Unit = {}): String {
    reply(answer)
    val message = shouldThrow<HttpStatusException> { client(options).post("x") }.message
    return message.substringAfter("answered 400").removePrefix(": ")
}

class ReasonTextTest :
    FunSpec({
        simulated("the usual shapes of an error are read") {
            val shapes = mapOf(
                """{"detail":"It costs 50","balance":30,"title":"No credit"}""" to "No credit: It costs 50",
                """{"error":"no","message":"no"}""" to "no",
                """{"error":{"code":7,"message":"quota","errors":[{"message":"quota"}]}}""" to "quota",
                """{"error":"invalid_grant","error_description":"expired"}""" to "invalid_grant: expired",
                """{"errors":[{"message":"a"},{"title":"b","detail":"c"},"d","e"]}""" to "a; b: c; d",
                """{"detail":[{"loc":["body"],"msg":"field required","input":"data"}]}""" to "field required",
                """[{"message":"locked"}]""" to "locked",
                """{"Message":"denied"}""" to "denied",
                """{"title":"Invalid","errors":{"email":["is taken"],"age":["is low"],"n":1}}""" to
                    "Invalid: email: is taken; age: is low",
                "\uFEFF{\"message\":\"marked\"}" to "marked",
                """{"data":${"[".repeat(100_000)}${"]".repeat(100_000)},"message":"deep"}""" to "deep",
                """{"data":"${"x".repeat(3_000_000)}","message":"late"}""" to "late",
                """{"message":"${"\\u00e9".repeat(500_000)}"}""" to "é".repeat(200) + "...",
            )
            for ((body, reason) in shapes) reasonOf(status(400).withBody(body)) shouldBe reason
            val latin1 = status(400, "Content-Type" to "application/json; charset=iso-8859-1")
            reasonOf(latin1.withBody("""{"message":"é"}""".toByteArray(Charsets.ISO_8859_1))) shouldBe "é"
        }

        simulated("nothing else is quoted") {
            val bodies = listOf(
                "", "plain", "\"string\"", """["item"]""", "<html>{\"message\":\"a\"}", """{"data":{"message":"a"}}""",
                """{"message":7,"error":true}""", """{"message":"cut""", """{"message":"a\u12""",
                """{"message":"upstream said <html><body>"}""", """{"error":""".repeat(100_000),
            )
            for (body in bodies) reasonOf(status(400).withBody(body)) shouldBe ""
            reasonOf(saying("a").withHeader("Content-Type", "text/html")) shouldBe ""
        }

        simulated("a damaged body never hides the status") {
            val whole = """{"a":[1,{"b":null}],"error":{"message":"x\n\u00e9%41"},"errors":["y"]}""".toByteArray()
            val random = Random(19)
            repeat(500) {
                val body = whole.copyOf(random.nextInt(1, whole.size + 1))
                repeat(2) { body[random.nextInt(body.size)] = "{}[]\",:\\u\u00ff\u0000".random(random).code.toByte() }
                reasonOf(status(400).withBody(body)).none(Char::isISOControl) shouldBe true
            }
        }

        simulated("the reason is one short line of whole characters") {
            reasonOf(saying("a\r\n\u001bb\u202ec\u200fd\u2028e")) shouldBe "a b c d e"
            reasonOf(saying("x".repeat(199) + "😀")) shouldBe "x".repeat(199) + "..."
            reasonOf(status(400).withBody("""{"message":"a\ud83db"}""")) shouldBe "a\uFFFDb"
        }

        simulated("a secret is masked wherever the request has it, and however it is spelt") {
            val secret = "s3/c+r \"é\"&t"
            val encoded = URLEncoder.encode(secret, Charsets.UTF_8)
            val places = listOf<OptionsScope.() -> Unit>(
                { secretHeader("X-Own", secret) },
                { header("X-Api-Key", secret) },
                { header("Authorization", "Token $secret") },
                { header("Cookie", "theme=dark; sid=$encoded") },
                { baseUrl = "https://ada:${encoded.replace("+", "%20")}@a.test/" },
                { searchParam("q", secret) },
                { json(mapOf("credentials" to listOf(mapOf("value" to secret)))) },
                { body(Body.form(mapOf("user[password]" to secret))) },
                { body(Body.multipart(FormData.empty().withField("newPassword", secret))) },
                { body(Body.multipart(FormData.empty().withJson("user", mapOf("pin" to secret)))) },
            )
            val echoes = listOf(secret, secret.uppercase(), secret.replace(" ", "\r\n"), encoded, encoded.lowercase())
            for (place in places) {
                for (echo in echoes) reasonOf(saying("bad <$echo>"), place) shouldBe "bad <***>"
            }
            server = { saying("got ${String(checkNotNull(it.body).bytes())}") }
            shouldThrow<HttpStatusException> { client {}.post("x") { json(mapOf("token" to secret)) } }
                .message shouldEndWith """got {"token":"***"}"""
        }

        simulated("no part of a secret is left where it is long, cut, or overlaps another") {
            val token = Random(7).nextBytes(4000).joinToString("") { "%02x".format(it) }
            val sending: OptionsScope.() -> Unit = { header("Authorization", "Bearer $token") }
            reasonOf(saying("bad $token"), sending) shouldBe "bad ***"
            reasonOf(saying("bad ${token.take(20)}, sorry"), sending) shouldBe "bad ***, sorry"
            reasonOf(saying("x".repeat(195) + token.take(900)), sending) shouldBe "x".repeat(195) + "***"
            reasonOf(saying("abcdefgh")) { header("Cookie", "a=abcde; b=defgh") } shouldBe "***"
        }

        simulated("a short secret is masked as a word, and ordinary values stay") {
            reasonOf(saying("pin 12 on page 1 of 123, max 4096")) {
                searchParam("page", 1)
                json(mapOf("pin" to 12, "max_tokens" to 4096))
            } shouldBe "pin *** on page 1 of 123, max 4096"
        }

        simulated("a query value is masked inside a word only if it is long") {
            reasonOf(saying("open, not reopened; keyk3y5ecretx")) {
                searchParam("status", "open")
                searchParam("k", "k3y5ecret")
            } shouldBe "***, not reopened; key***x"
        }

        simulated("a secret is found in the escapes of HTML and JSON, and under more names") {
            val echoes = listOf("p&amp;s/s&lt;1", "p&#38;s&#x2F;s<1", """p\u0026s\/s\u003c1""")
            for (echo in echoes) {
                reasonOf(saying("bad $echo")) { header("X-Auth-Key", "p&s/s<1") } shouldBe "bad ***"
                reasonOf(saying("bad $echo")) { json(mapOf("apiKeys" to listOf("p&s/s<1"))) } shouldBe "bad ***"
            }
        }

        simulated("neither the log of headers and bodies nor a curl command shows a key or its echo") {
            val echo = "bad k3y5 on page open" + " ".repeat(4060) + "k3y5 and k3y5"
            reply(saying(echo).withHeader("Content-Type", "application/json"))
            val api = client {
                header("X-Api-Key", "k3y5")
                throwHttpErrors = false
                logging { detail = Logging.Detail.BODIES }
            }
            val lines = loggedDuring { Curl.of(api.get("x?state=open").request) shouldContain "X-Api-Key: ***" }
            lines.joinToString() shouldNotContain "k3y"
            lines.last() shouldContain "bad *** on page open"
            lines.last() shouldEndWith "***... (4108 bytes)"
        }

        simulated("an interceptor that makes its own response cannot unmask what it has sent") {
            reasonOf(saying("bad s1gned")) {
                interceptHop { request ->
                    val answer = proceed(request.withHeader("Authorization", "s1gned"))
                    Response.of(request, answer.status).withBody(answer.bytes())
                }
            } shouldBe "bad ***"
        }

        simulated("calls that share an exchange mask its secrets, and each has its own switch") {
            reply(saying("bad c00kie").after(1.seconds))
            val jar = CookieJar.create().apply { add(Url.parse("https://a.test/"), "sid=c00kie") }
            val api = client {
                cookies = jar
                use(Dedupe.create())
            }
            together(3) { shouldThrow<HttpStatusException> { api.get("x") { showServerReason = it < 2 } } }
                .map { it.message.substringAfter("400") } shouldBe listOf(": bad ***", ": bad ***", "")
            requests.size shouldBe 1
        }

        simulated("there is no reason where the secrets cannot be known") {
            reasonOf(saying("bad pa55word")) {
                timeout = Duration.INFINITE
                header("Content-Type", "application/json")
                body(Body.ofStream("""{"password":"pa55word"}""".byteInputStream()))
            } shouldBe ""

            reply(saying("gone").withStatus(404).withHeader("Cache-Control", "max-age=60"))
            for ((jar, stored) in listOf(null to ": gone", CookieJar.create() to "")) {
                val api = client {
                    cookies = jar
                    use(Cache.create())
                }
                List(2) { shouldThrow<HttpStatusException> { api.get("x") }.message.substringAfter("404") } shouldBe
                    listOf(": gone", stored)
            }
        }

        simulated("an error in a stream follows the switch") {
            reply(MockReply.text("""{"error":{"message":"overloaded"}}"""))
            val api = client {}
            shouldThrow<ErrorEventException> { api.jsonLines<Int>("x").toList() }.message shouldEndWith ": overloaded"
            shouldThrow<ErrorEventException> { api.jsonLines<Int>("x") { showServerReason = false }.toList() }
                .message shouldNotContain "overloaded"
        }

        simulated("the log has the masked reason") {
            val lines = loggedDuring {
                reasonOf(saying("bad t0ken")) {
                    header("Authorization", "Bearer t0ken")
                    use(Logging.create())
                }
            }
            lines.last() shouldContain "answered 400: bad ***; failed after"
        }

        simulated("what only the log is told to mask is masked in the reason too") {
            reasonOf(saying("bad t3nant and DE89")) {
                header("X-Tenant", "t3nant")
                json(mapOf("iban" to "DE89"))
                use(Logging.create { it.maskHeaders("X-Tenant").maskFields("iban") })
            } shouldBe "bad *** and ***"
        }

        onEachEngine("a refused WebSocket gives the reason") { api ->
            TestServer.start(Reply.status(403).body("""{"message":"bad t0ken"}""")).use { server ->
                shouldThrow<HttpStatusException> {
                    api.webSocket(server.url("/"), { header("Authorization", "Bearer t0ken") }) { receive() }
                }.message shouldEndWith ": bad ***"
            }
        }

        val ws = autoClose(WsServer())
        onEachEngine("a closed WebSocket gives the reason", enabled = ws.available) { api ->
            suspend fun closed(shows: Boolean) = shouldThrow<WebSocketClosedException> {
                val options: OptionsScope.() -> Unit = {
                    header("Authorization", "Bearer t0ken")
                    showServerReason = shows
                }
                api.webSocket(ws.at("obey").url, options) {
                    send("close 4401 expired:t0ken")
                    receive()
                }
            }
            closed(shows = true).message shouldEndWith "code 4401: expired:***"
            closed(shows = false).message shouldEndWith "code 4401"
        }
    })
