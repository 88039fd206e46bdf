package dev.kyjvm.contract

import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.NetworkException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import java.io.ByteArrayOutputStream
import java.time.Duration
import kotlin.time.Duration.Companion.seconds

class LimitsTest :
    FunSpec({
        inEachStyle("JSON nested 100,000 deep is refused", Reply.json("[".repeat(100_000) + "]".repeat(100_000))) {
                client,
                _,
            ->
            shouldThrow<DecodeException> { json(client, "x") }.message shouldContain "500 deep"
        }

        val deepest = "[".repeat(500) + "\"[\\\"[\"" + "]".repeat(500)
        inEachStyle("JSON nested 500 deep is read, strings apart", Reply.json(deepest)) { client, _ ->
            mapper.writeValueAsString(json(client, "x")) shouldBe deepest
        }

        inEachStyle("an error keeps the first 10 MiB", Reply.status(400).body(ByteArray(11 shl 20))) { client, _ ->
            val response = shouldThrow<HttpStatusException> { text(client, "x") }.response
            response.bytes().size shouldBe (10 shl 20)
            response.truncated shouldBe true
            shouldThrow<ResponseSizeException> { text(client.extend { maxResponseSize = 5 }, "x") }.limit shouldBe 5
        }

        inEachStyle(
            "a cut body fails where its status does not",
            Reply.raw("HTTP/1.1 404 No\r\nContent-Length: 9\r\n\r\nx"),
        ) {
                client,
                _,
            ->
            shouldThrow<NetworkException> { text(client.extend { throwHttpErrors = false }, "x", "POST") }
        }

        test("a reply after 20 s arrives when the timeout allows it") {
            TestServer.start(Reply.ok("late").after(Duration.ofSeconds(20))).use { server ->
                Wire.entries.map { wire ->
                    async { wire.withClient { it.get<String>(server.url("/")) { timeout = 120.seconds } } }
                }.awaitAll().toSet() shouldBe setOf("late")
            }
        }

        test("10 GB of gzip are refused in a heap of 256 MB, and main returns without close") {
            val member = gzip(ByteArray(10_000_000))
            val bomb = ByteArrayOutputStream().apply { repeat(1000) { write(member) } }.toByteArray()
            TestServer.start(Reply.status(200).header("Content-Encoding", "gzip").body(bomb)).use { server ->
                runWithHeap("256m", SmallHeapProgram::class.java, server.url("/")) shouldBe "refused at 104857600"
            }
        }
    })

object SmallHeapProgram {
    @JvmStatic
    fun main(args: Array<String>) {
        try {
            print(dev.kyjvm.interop.Ky.create().get(args[0]).blocking().bytes().size)
        } catch (refusal: ResponseSizeException) {
            print("refused at ${refusal.limit}")
        }
    }
}
