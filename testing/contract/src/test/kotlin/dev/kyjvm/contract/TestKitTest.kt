package dev.kyjvm.contract

import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Request
import dev.kyjvm.interop.Ky
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.mockk.every
import io.mockk.mockk
import io.mockk.verify

class TestKitTest :
    FunSpec({
        test("routes match by method and template, the latest first, and record their requests") {
            val server = mockEngine {
                on("GET", "/users/{id}") { _, params -> jsonReply(params) }
                on("GET", "users/me", MockReply.status(503), jsonReply(mapOf("id" to "me!")))
            }
            val api = ky.create {
                baseUrl = "http://a/"
                engine = server
            }
            listOf("a%20b?q", "me").map { api.get<Map<String, String>>("users/$it")["id"] } shouldBe
                listOf("a b", "me!")
            listOf("/users/:id", "/users/me").map { server.requests("GET", it).size } shouldBe listOf(3, 2)
        }

        test("an unmatched request fails once, with the nearest routes") {
            val server = MockEngine.create()
            for (route in listOf("GET /a/b/c", "GET /users", "POST /users/:id", "GET /x/y/z", "GET /people/:id")) {
                server.on(route.substringBefore(" "), route.substringAfter(" "), MockReply.status(200))
            }
            shouldThrow<AssertionError> { ky.get("http://a/users/7") { engine = server } }.message shouldBe
                "No route for GET http://a/users/7; the nearest are [POST /users/:id, GET /people/:id, GET /users]"
            server.requests().size shouldBe 1
        }

        test("mockk fakes the server of a Kotlin client, or a whole Java client") {
            val server = mockk<(Request) -> MockReply>()
            every { server(match { it.url.path == "/n" }) } returns jsonReply(7)
            ky.create { engine = MockEngine.create(server) }.get<Int>("http://a/n") shouldBe 7
            verify(exactly = 1) { server(match { it.headers["Accept"] == "application/json" }) }

            val api = mockk<Ky>()
            every { api.get("me").blocking().text() } returns "Ada"
            api.get("me").blocking().text() shouldBe "Ada"
        }
    })
