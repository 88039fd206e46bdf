package dev.kyjvm.contract

import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.NetworkException
import dev.kyjvm.Redirect
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.NoSuchElementException
import kotlin.time.Duration.Companion.milliseconds

class ErrorsTest :
    FunSpec({
        val problem = Reply.status(403).header("Content-Type", "application/problem+json")
            .body("""{"title":"No credit","status":403,"detail":7,"balance":30}""")
        directlyAndByInterface("a problem is exposed", problem) { client, _ ->
            val found = shouldThrow<HttpStatusException> { text(client, "x") }.problem!!
            listOf(found.type, found.title, found.status, found.detail, found.members["balance"]) shouldBe
                listOf("about:blank", "No credit", 403, null, 30)
        }

        directlyAndByInterface("an error gives the request, the context and the attempts", Reply.status(500)) {
                client,
                server,
            ->
            val retrying = client.extend {
                context("job", 7)
                retry { delay { 1.milliseconds } }
            }
            val error = shouldThrow<HttpStatusException> { text(retrying, "x") }
            error.message shouldContain "GET ${server.url("/x")}: the server answered 500"
            (error.attempts to error.context) shouldBe (3 to mapOf("job" to 7))
        }

        val page = Reply.ok("<html>Log in").header("Content-Type", "text/html")
        directlyAndByInterface("a page of HTML is described", page) { client, _ ->
            val error = shouldThrow<DecodeException> { json(client, "x") }
            error.message shouldContain "status 200, text/html, body starts with <html>Log in"
            listOf(error.status, error.contentType, error.bodyStart) shouldBe
                listOf(200, "text/html", "<html>Log in")
        }

        val unreadable = Reply.status(400).header("Content-Type", "application/problem+json").body("oops")
        directlyAndByInterface("an unreadable problem is absent", unreadable) { client, _ ->
            val mapping = client.extend { mapErrors { IllegalStateException(it) } }
            val error = shouldThrow<IllegalStateException> { text(mapping, "x") }
            generateSequence<Throwable>(error) { it.cause }.filterIsInstance<HttpStatusException>().first()
                .problem shouldBe null
        }

        directlyAndByInterface("text after the JSON is refused", Reply.json("{} {}")) { client, _ ->
            shouldThrow<DecodeException> { json(client, "x") }
        }

        directlyAndByInterface("a mapper gives the user's own type", Reply.status(404)) { client, _ ->
            val mapping = client.extend { mapErrors { NoSuchElementException(it.message) } }
            shouldThrow<NoSuchElementException> { text(mapping, "x") }
        }

        directlyAndByInterface("redirect ERROR fails once", Reply.status(302).header("Location", "/y")) {
                client,
                server,
            ->
            val strict = client.extend { redirect = Redirect.ERROR }
            shouldThrow<NetworkException> { text(strict, "x") }.message shouldContain "302"
            server.received().size shouldBe 1
        }

        directlyAndByInterface("closing reaches children, but no parent", Reply.ok("ok")) { client, _ ->
            client.extend { }.close()
            text(client, "x") shouldBe "ok"
            val child = client.extend { }
            client.close()
            shouldThrow<IllegalStateException> { text(child, "x") }.message shouldContain "closed"
        }
    })
