package dev.kyjvm.contract

import com.fasterxml.jackson.databind.JsonNode
import com.fasterxml.jackson.databind.node.ObjectNode
import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Response
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.longs.shouldBeGreaterThanOrEqual
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.test.runTest
import java.time.Duration
import java.util.Base64
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.atomic.AtomicReference

@OptIn(ExperimentalCoroutinesApi::class)
class SharedCasesTest :
    FunSpec({
        beforeSpec {
            // Loading an engine must not count against a case's short timeout.
            for (wire in Wire.entries) {
                TestServer.start(Reply.ok("")).use { server -> wire.withClient { it.get(server.url("/")) } }
            }
        }

        for (case in sharedCases()) {
            val name = case["name"].asText()
            for (style in Style.direct) {
                onEachEngine("$name ($style)") { client ->
                    val root = ky.create { engine = client.options().engine() }
                    checkOnSockets(case, style, root, CaseLimit.of(case["id"]?.asText(), this)?.instead)
                }
            }
            if (!case.has("waits")) continue
            test("$name (exact waits on virtual time)") {
                runTest {
                    val times = mutableListOf<Long>()
                    val mock = MockEngine.create {
                        times += testScheduler.currentTime
                        mockReply(case["replies"].let { it[minOf(times.size, it.size()) - 1] })
                    }
                    val time = asScheduler()
                    val client = ky.create {
                        engine = mock
                        scheduler = time
                    }
                    checkResult(
                        runCatching {
                            Style.SUSPEND.runCase(client, case.withOrigins("http://a", "http://b")["call"])
                        },
                        case["expect"]["result"],
                    )
                    times.zipWithNext { a, b -> b - a } shouldBe case["waits"].map { it.asLong() }
                }
            }
        }
    })

private suspend fun checkOnSockets(template: JsonNode, style: Style, root: KyClient, instead: String?) {
    val seen = CopyOnWriteArrayList<Pair<String, Received>>()
    val case = AtomicReference<JsonNode>()

    fun server(name: String) = TestServer.start { request: Received ->
        seen += name to request
        reply(case.get()["replies"].let { it[minOf(seen.size, it.size()) - 1] })
    }
    server("A").use { a ->
        server("B").use { b ->
            case.set(template.withOrigins(a.origin(), b.origin()))
            val expect = case.get()["expect"] as ObjectNode
            instead?.let { expect.setAll<ObjectNode>(mapper.readTree(it) as ObjectNode) }
            val result = runCatching { style.runCase(root, case.get()["call"]) }
            checkResult(result, expect["result"])
            expect["requests"]?.let { checkRequests(seen, it) }
        }
    }
    template.path("waits").forEachIndexed { i, wait ->
        (seen[i + 1].second.nanoTime() - seen[i].second.nanoTime()) / 1_000_000 shouldBeGreaterThanOrEqual wait.asLong()
    }
}

private fun reply(spec: JsonNode): Reply {
    spec["raw"]?.let { raw -> return Reply.raw(raw.asText()).let { if (spec.has("then")) it.thenStall() else it } }
    return spec.path("headers").entries()
        .fold(Reply.status(spec.path("status").asInt(200))) { reply, (name, value) ->
            reply.header(name, value.asText())
        }
        .body(spec.replyBody())
        .after(Duration.ofMillis(spec.path("delayMs").asLong()))
}

private fun mockReply(spec: JsonNode): MockReply = spec.path("headers").entries()
    .fold(MockReply.status(spec.path("status").asInt(200))) { reply, (name, value) ->
        reply.withHeader(name, value.asText())
    }
    .withBody(spec.replyBody())

private fun checkResult(result: Result<Any?>, expected: JsonNode) {
    val actual = result.fold(
        { value ->
            when (value) {
                is String -> mapOf("text" to value)

                is ByteArray -> mapOf("bytesBase64" to Base64.getEncoder().encodeToString(value))

                is Response -> mapOf(
                    "status" to value.status,
                    "url" to value.url.toString(),
                    "redirected" to value.redirected,
                )

                else -> mapOf("json" to value)
            }
        },
        { error ->
            when (error) {
                is HttpStatusException -> mapOf(
                    "error" to "http",
                    "status" to error.status,
                    "text" to error.response.text(),
                )

                is NetworkException -> mapOf("error" to "network")

                is RequestTimeoutException -> mapOf("error" to "timeout")

                is ResponseSizeException -> mapOf("error" to "size")

                is DecodeException -> mapOf("error" to "decode")

                is IllegalArgumentException -> mapOf("error" to "invalid")

                else -> throw error
            }
        },
    ).let { mapper.valueToTree<JsonNode>(it) }
    withClue(result) { expected.entries().forEach { (name, value) -> actual[name] shouldBe value } }
}

private fun checkRequests(seen: List<Pair<String, Received>>, expected: JsonNode) {
    seen.map { (server, request) -> listOf(server, request.method(), request.target()) } shouldBe
        expected.map { request -> listOf("server", "method", "target").map { request[it].asText() } }
    seen.zip(expected).forEach { (actual, request) ->
        // A case need not state the body of a POST.
        if (request.has("body") || actual.second.method() != "POST") {
            actual.second.text() shouldBe request.path("body").asText("")
        }
        request.path("headers").entries().forEach { (name, value) ->
            withClue(name) { actual.second.headers(name) shouldBe listOfNotNull(value.textValue()) }
        }
    }
}
