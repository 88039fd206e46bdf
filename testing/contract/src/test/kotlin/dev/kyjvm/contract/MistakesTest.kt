package dev.kyjvm.contract

import dev.kyjvm.HttpStatusException
import dev.kyjvm.dsl.*
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import kotlinx.coroutines.flow.toList
import java.net.InetAddress
import java.net.ServerSocket

private class NotSerializable(private val id: Int, private val age: Int)

private inline fun messageOf(mistake: () -> Unit) = shouldThrow<RuntimeException>(mistake).message

/** The likeliest mistakes of a newcomer: each message says what to do. */
class MistakesTest :
    FunSpec({
        test("a URL, prefix or base without a scheme") {
            messageOf { ky.get("users") } shouldContain "The URL is relative: start it with https://, or set baseUrl"
            messageOf { ky.get("users") { prefix = "api" } } shouldContain "The prefix is relative"
            messageOf { ky.create { baseUrl = "example.com" } } shouldBe "baseUrl must start with https:// or http://"
        }

        served("a slash drops the base's path", Reply.status(404)) { api, server ->
            for ((base, url) in listOf("/api" to "users", "/api/" to "/users", "/api" to "api-keys")) {
                messageOf { api.get(url) { baseUrl = server.url(base) } } shouldContain "end baseUrl with a slash"
            }
            messageOf { api.get("users") { baseUrl = server.url("/api/") } }?.contains("baseUrl") shouldBe false
        }

        served("no path parameter is set", Reply.status(404)) { api, _ ->
            for (url in listOf("users/:id", "users/{id}")) messageOf { api.get(url) } shouldEndWith "with pathParam"
        }

        served("a class without @Serializable is refused before sending", Reply.json("{}")) { api, server ->
            messageOf { api.post<NotSerializable>("x") } shouldContain "mark the class @Serializable"
            messageOf { api.events<NotSerializable>("POST", "x").toList() } shouldContain "@Serializable"
            messageOf { api.result<NotSerializable, String>("POST", "x") } shouldContain "@Serializable"
            server.received() shouldBe emptyList()
        }

        served("a class that Jackson cannot handle", Reply.json("{}")) { api, _ ->
            val java = Ky.of(api)
            messageOf { java.get("x").blocking().json(NotSerializable::class.java) } shouldContain "use a record"
            messageOf { java.post("x") { it.json(Any()) }.blocking().send() } shouldContain
                "with getters"
        }

        served("a reply of another type, or none", Reply.json("{}"), Reply.json("")) { api, _ ->
            messageOf { api.get<List<Int>>("x") } shouldEndWith "read it as another type"
            messageOf { api.get<List<Int>>("x") } shouldContain "read a nullable type or an Optional"
        }

        test("a closed client, two bodies and a hook without an outcome") {
            messageOf { ky.create().apply { close() }.get("http://127.0.0.1/") } shouldEndWith "create a new one"
            messageOf { ky.create { repeat(2) { json(it) } } } shouldEndWith "use either json or body, once"
            messageOf { ky.get("http://127.0.0.1/") { beforeRequest { stop() } } } shouldBe
                "The beforeRequest hook must return a request or a response"
        }

        onEachEngine("nobody listens") { api ->
            val port = ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { it.localPort }
            messageOf { api.get("http://127.0.0.1:$port/") } shouldContain "refused"
        }

        val mixed = pieces("event: ping\ndata: hi\n\ndata: 7\n\n", headers = "Content-Type: text/event-stream\r\n")
        served("events of another type", mixed) { api, _ ->
            messageOf { api.events<Int>("x").toList() } shouldContain "in event 1, of type ping; eventTypes"
        }

        served("events on a GET with a body", mixed, limit = Limit.GET_WITH_A_BODY) { api, server ->
            val question = api.extend { json("why") }
            question.events<Int>("x") { eventTypes = setOf("message") }.toList().map { it.data } shouldBe listOf(7)
            server.received().size shouldBe 1
        }

        served("an error's body does not fit", Reply.status(400).body("[1]"), Reply.status(400).body("<p>")) { api, _ ->
            shouldThrow<HttpStatusException> { api.get("x") }.body<List<Int>>() shouldBe listOf(1)
            val page = shouldThrow<HttpStatusException> { api.get("x") }
            listOf(page.body<List<Int>>(), page.body<String>()) shouldBe listOf(null, "<p>")
        }

        served("a size limit can be taken back", Reply.ok("long")) { api, _ ->
            val limited = api.extend { maxResponseSize = 1 }
            messageOf { limited.get("x") } shouldContain "maxResponseSize sets this limit"
            limited.get<String>("x") { maxResponseSize = null } shouldBe "long"
        }
    })
