package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.contract.Frames.DATA
import dev.kyjvm.contract.Frames.END_HEADERS
import dev.kyjvm.contract.Frames.END_STREAM
import dev.kyjvm.contract.Frames.HEADERS
import dev.kyjvm.contract.Frames.RST_STREAM
import dev.kyjvm.contract.Frames.SETTINGS
import dev.kyjvm.contract.Frames.WINDOW_UPDATE
import dev.kyjvm.dsl.ky
import dev.kyjvm.dsl.post
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.http.Body
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import okhttp3.OkHttpClient
import okhttp3.Protocol
import java.net.Socket
import java.util.concurrent.ConcurrentHashMap

/** Two frames. OkHttp's buffer holds back the end of the first window, so the frame there may never arrive whole. */
private const val REFUSED_AFTER = 32_000

/** Refuses its first stream before that has used up the connection's window. */
private class RefusingOnce : AutoCloseable {
    // After a refusal OkHttp uses the same connection or a new one, as its threads happen to run.
    val bytesByStream = ConcurrentHashMap<Pair<Socket, Int>, Int>()

    @Volatile private var hasRefused = false

    private val server = ScriptedHttp2Server(greeting = { greet() }) { if (type == DATA) onData() }
    val url = server.url

    private fun Frame.greet() {
        // Each stream's own window is 16 MiB.
        send(SETTINGS, 0, "000401000000")
        if (hasRefused) send(WINDOW_UPDATE, 0, "01000000")
    }

    private fun Frame.onData() {
        val total = bytesByStream.merge(socket to stream, size, Int::plus) ?: 0
        if (!hasRefused && total > REFUSED_AFTER) {
            hasRefused = true
            send(RST_STREAM, 0, "00000007")
            send(WINDOW_UPDATE, 0, "01000000", streamId = 0)
        }
        if (isLast) send(HEADERS, END_HEADERS or END_STREAM, "88")
    }

    override fun close() = server.close()
}

class RefusedStreamTest :
    FunSpec({
        suspend fun upload(server: RefusingOnce, content: Body) = OkHttpEngine
            .of(OkHttpClient.Builder().protocols(listOf(Protocol.H2_PRIOR_KNOWLEDGE)).build())
            .use { own ->
                ky.post(server.url) {
                    engine = own
                    body(content)
                }
            }

        test("an upload that is refused in the middle of a write is sent again") {
            RefusingOnce().use { server ->
                upload(server, Body.of(noise(900_000))).status() shouldBe 200
                server.bytesByStream.values.map { it == 900_000 }.sorted() shouldBe listOf(false, true)
            }
        }

        test("unless its body is one-shot") {
            RefusingOnce().use { server ->
                shouldThrow<NetworkException> { upload(server, Body.ofStream(noise(900_000).inputStream())) }
                    .message shouldContain "refused the request without acting on it"
                server.bytesByStream.size shouldBe 1
            }
        }
    })
