package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldBeIn
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.runBlocking
import okhttp3.OkHttpClient
import kotlin.time.Duration.Companion.seconds

private const val OK = "HTTP/1.1 200 OK\r\n"
private const val CHUNKED = "${OK}Transfer-Encoding: chunked\r\n\r\n"

private fun repeating(start: String, piece: String) = Reply.stream { out ->
    out.write(start.toByteArray())
    val pieces = piece.repeat(1 + 16_384 / piece.length).toByteArray()
    while (true) out.write(pieces)
}

private val endlessReplies = mapOf(
    "an endless status line" to repeating("HTTP/1.1 200 ", "a"),
    "endless short headers" to repeating(OK, "a:\r\n"),
    "endless long headers" to repeating(OK, "X-Pad: ${"a".repeat(8000)}\r\n"),
    "an endless header line" to repeating("${OK}X-Pad: ", "a"),
    "an endless chunk size" to repeating(CHUNKED, "0"),
    "an endless second chunk size" to repeating("${CHUNKED}2\r\nok\r\n", "0"),
    "an endless chunk extension" to repeating("${CHUNKED}2;", "a"),
    "a chunk that never ends its line" to repeating("${CHUNKED}2\r\nok", "a"),
    "endless trailers" to repeating("${CHUNKED}2\r\nok\r\n0\r\n", "X-Pad: a\r\n"),
    "an endless trailer line" to repeating("${CHUNKED}2\r\nok\r\n0\r\nX-Pad: ", "a"),
    "endless 1xx replies" to repeating("", "HTTP/1.1 103 Early Hints\r\n\r\n"),
)

private val PARSERS =
    listOf(
        "io.ktor.http.cio.",
        "okhttp3.internal.http1.",
        "jdk.internal.net.http.Http1",
        "io.netty.handler.codec.http.",
    )

private fun parsingThreads() = Thread.getAllStackTraces()
    .filterValues { stack -> stack.any { frame -> PARSERS.any(frame.className::startsWith) } }
    .keys

/** The engine may fail before the timeout, or else go on reading, which only the end of its JVM stops. */
private fun Wire.requireEndInOwnJvm(reply: Reply): Unit = TestServer.start(reply).use { server ->
    runWithHeap("256m", OneCall::class.java, server.url("/"), name) shouldBeIn
        listOf("RequestTimeoutException", "NetworkException")
}

object OneCall {
    @JvmStatic
    fun main(args: Array<String>) = runBlocking {
        Wire.valueOf(args[1]).withClient { client ->
            val once = client.extend {
                timeout = 1.seconds
                // A retry would go to the JDK's client, which may skip trailers and so succeed.
                retry { limit = 0 }
            }
            print(runCatching { once.get(args[0]) }.exceptionOrNull()?.javaClass?.simpleName)
            System.out.flush()
            Runtime.getRuntime().halt(0)
        }
    }
}

class EndlessRepliesTest :
    FunSpec({
        for ((name, reply) in endlessReplies) {
            onEachEngine("a call ends, and leaves nothing running, on $name") { client ->
                val isInChunks = "chunk" in name || "trailer line" in name
                if (isInChunks && has(Quirk.READS_ENDLESS_CHUNK_LINES)) return@onEachEngine requireEndInOwnJvm(reply)
                val schemes = socketsByScheme.filterKeys { it == "http" || !has(Quirk.MAY_LEAVE_REFUSED_TLS_OPEN) }
                for ((scheme, sockets) in schemes) {
                    TestServer.start(sockets) { reply }.use { server ->
                        val url = "$scheme://localhost:${server.port()}/"
                        val once = client.extend {
                            tls = trusting
                            retry { limit = 0 }
                        }
                        withClue(scheme) {
                            if ("trailer" in name && has(Quirk.SKIPS_TRAILERS)) {
                                once.get<String>(url) shouldBe "ok"
                            } else {
                                shouldThrow<NetworkException> { once.get(url) }
                            }
                            server.awaitClientClose()
                            eventually(5.seconds) { parsingThreads().shouldBeEmpty() }
                        }
                    }
                }
            }
        }

        val manyHeaders = (1..2000).fold(Reply.ok("ok")) { reply, number -> reply.header("X-$number", "a".repeat(100)) }
        served("2,000 headers of 200 kB in all are read", manyHeaders) { client, _ ->
            client.get("x").headers["X-2000"] shouldBe "a".repeat(100)
        }

        val byteByByte = Reply.stream { out ->
            for (byte in "${CHUNKED}1\r\no\r\n01\r\nk\r\n0\r\n\r\n".toByteArray()) {
                out.write(byte.toInt())
                Thread.sleep(1)
            }
        }
        served("headers and chunks that arrive byte by byte are read", byteByByte) { client, _ ->
            client.get<String>("x") shouldBe "ok"
        }

        served("a server of another protocol fails without a wait", Reply.raw("SSH-2.0-x\r\n").thenStall()) {
                client,
                _,
            ->
            shouldThrow<NetworkException> { client.post("x") }
        }

        test("an endless chunk size fails under an interceptor of the user's own OkHttpClient") {
            val own = OkHttpClient.Builder()
                .addNetworkInterceptor { chain -> chain.proceed(chain.request()).also { it.peekBody(Long.MAX_VALUE) } }
                .build()
            TestServer.start(repeating(CHUNKED, "0")).use { server ->
                OkHttpEngine.of(own).use { shared ->
                    val failure = shouldThrow<NetworkException> { ky.post(server.url("/")) { engine = shared } }
                    failure.message shouldContain "a line between the reply's chunks is longer than 16 KiB"
                }
                server.awaitClientClose()
            }
        }
    })
