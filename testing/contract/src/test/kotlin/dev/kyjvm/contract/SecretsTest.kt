package dev.kyjvm.contract

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldNotContain
import java.util.concurrent.atomic.AtomicReference
import kotlin.time.Duration.Companion.seconds

private const val SECRET = "hunter2"

class SecretsTest :
    FunSpec({
        val failures = mapOf(
            "status" to Reply.status(400).header("Set-Cookie", "s=$SECRET").header("Location", "/a?k=$SECRET"),
            "broken head" to Reply.raw("HTTP/1.1 200 OK\r\nSet-Cookie: s=$SECRET\r\nno colon\r\n\r\n"),
            "redirect" to Reply.status(302).header("Location", "ftp://u:$SECRET@x/?k=$SECRET"),
            "decoding" to Reply.json("""{"token":"$SECRET","""),
            "bare token" to Reply.json(SECRET),
            "timeout" to Reply.stall(),
        )
        for ((kind, reply) in failures) {
            inEachStyle("no secret shows in a failure of $kind", reply) { client, server ->
                val secretive = client.extend {
                    baseUrl = server.origin().replace("//", "//ada:$SECRET@")
                    headers("Authorization" to SECRET, "Cookie" to SECRET)
                    secretHeader("X-Key", SECRET)
                    searchParam("key", SECRET)
                    retry(0)
                    if (kind == "timeout") timeout = 0.2.seconds
                }
                val error = shouldThrow<KyException> { json(secretive, "x?$SECRET") }
                val response = (error as? HttpStatusException)?.response
                val shown = listOf(error.request.headers, response, response?.headers, secretive.options())
                error.stackTraceToString() + shown shouldNotContain SECRET
            }
        }

        test("user info follows an absolute redirect on the same origin") {
            val moved = MockReply.status(302).withHeader("Location", "http://mock/b")
            val mock = MockEngine.of(moved, MockReply.text(""))
            ky.get("http://u:p@mock/a") { engine = mock }
            mock.requests().map { it.headers["Authorization"] } shouldBe listOf("Basic dTpw", "Basic dTpw")
        }

        test("a refused header value is not quoted") {
            val refusal = shouldThrow<IllegalArgumentException> { ky.create { header("X-Key", "$SECRET\n") } }
            refusal.message shouldNotContain SECRET
        }

        test("secret headers and user info stay behind for good, also when the redirect comes back") {
            val elsewhere = AtomicReference<String>()
            TestServer.start {
                if (it.target() == "/") Reply.status(302).header("Location", elsewhere.get()) else Reply.ok("")
            }.use { home ->
                TestServer.start(Reply.status(302).header("Location", home.url("/back"))).use { other ->
                    elsewhere.set(other.url("/"))
                    ky.get(home.url("/").replace("//", "//ada:p%40ss@")) { secretHeader("X-Key", SECRET) }
                    val seen = home.received() + other.received()
                    seen.map { it.header("Authorization") to it.header("X-Key") } shouldBe
                        listOf("Basic YWRhOnBAc3M=" to SECRET, null to null, null to null)
                }
            }
        }
    })
