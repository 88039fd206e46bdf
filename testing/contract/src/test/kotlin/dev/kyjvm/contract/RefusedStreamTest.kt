package dev.kyjvm.contract

import dev.kyjvm.NetworkException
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
import java.io.DataInputStream
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.nio.ByteBuffer
import java.util.concurrent.ConcurrentHashMap
import kotlin.concurrent.thread

private const val DATA = 0
private const val HEADERS = 1
private const val RST_STREAM = 3
private const val SETTINGS = 4
private const val WINDOW_UPDATE = 8

/** Two frames. OkHttp's buffer holds back the end of the first window, so the frame there may never arrive whole. */
private const val REFUSED_AFTER = 32_000
private const val PREFACE_SIZE = 24

/** Speaks just enough HTTP/2 to refuse its first stream before that has used up the connection's window. */
private class RefusingOnce : AutoCloseable {
    private val listener = ServerSocket(0, 1, InetAddress.getLoopbackAddress())
    val url = "http://127.0.0.1:${listener.localPort}/"
    val bytesByStream = ConcurrentHashMap<Pair<Socket, Int>, Int>()

    @Volatile private var hasRefused = false

    init {
        // After a refusal OkHttp uses the same connection or a new one, as its threads happen to run.
        thread(isDaemon = true) {
            runCatching {
                while (true) {
                    val socket = listener.accept()
                    thread(isDaemon = true) { runCatching { socket.use(::serve) } }
                }
            }
        }
    }

    private fun serve(socket: Socket) {
        val input = DataInputStream(socket.getInputStream()).apply { readNBytes(PREFACE_SIZE) }
        fun send(type: Int, flags: Int, stream: Int, payloadInHex: String) {
            val payload = payloadInHex.hexToByteArray()
            val head = ByteBuffer.allocate(9).putInt(payload.size shl 8 or type).put(flags.toByte()).putInt(stream)
            socket.getOutputStream().write(head.array() + payload)
        }
        // Each stream's own window is 16 MiB.
        send(SETTINGS, 0, 0, "000401000000")
        if (hasRefused) send(WINDOW_UPDATE, 0, 0, "01000000")
        while (true) {
            val (size, type) = input.readInt().let { (it ushr 8) to (it and 0xFF) }
            val isLast = input.read() and 1 == 1
            val stream = input.readInt()
            input.readNBytes(size)
            if (type != DATA) continue
            val total = bytesByStream.merge(socket to stream, size, Int::plus) ?: 0
            if (!hasRefused && total > REFUSED_AFTER) {
                hasRefused = true
                send(RST_STREAM, 0, stream, "00000007")
                send(WINDOW_UPDATE, 0, 0, "01000000")
            }
            if (isLast) send(HEADERS, 5, stream, "88")
        }
    }

    override fun close() = listener.close()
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
