package dev.kyjvm.contract

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.extend
import dev.kyjvm.dsl.post
import dev.kyjvm.http.Body
import dev.kyjvm.http.ByteSource
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldNotBeEmpty
import io.kotest.matchers.shouldBe
import java.net.InetAddress
import java.net.Socket
import java.nio.ByteBuffer
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.concurrent.thread
import kotlin.time.Duration.Companion.milliseconds

/** Answers each request after its head, and reads none of its body. Then it closes at once, or else stays silent. */
private class RefusingServer(scheme: String, status: Int, closes: Boolean) : AutoCloseable {
    private val listener = socketsByScheme.getValue(scheme).createServerSocket(0, 50, InetAddress.getLoopbackAddress())
    val connections = CopyOnWriteArrayList<Socket>()
    val url = "$scheme://localhost:${listener.localPort}/"

    init {
        thread(isDaemon = true) {
            runCatching {
                while (true) {
                    val connection = listener.accept().also(connections::add)
                    connection.tcpNoDelay = true
                    val head = StringBuilder()
                    while (!head.endsWith("\r\n\r\n")) head.append(Char(connection.getInputStream().read()))
                    connection.getOutputStream().write(
                        "HTTP/1.1 $status No\r\nContent-Length: 2\r\n\r\nno".toByteArray(),
                    )
                    if (closes) connection.close()
                }
            }
        }
    }

    override fun close() {
        listener.close()
        connections.forEach { it.close() }
    }
}

private suspend fun KyClient.upload(server: RefusingServer, content: Body) = post(server.url) {
    tls = trusting
    body(content)
}

class EarlyRepliesTest :
    FunSpec({
        val large = Body.of(ByteArray(30 shl 20))
        val silent = object : ByteSource {
            override fun read() = CompletableFuture<ByteBuffer?>()

            override fun close() = Unit
        }

        for (scheme in socketsByScheme.keys) {
            for (status in listOf(401, 413)) {
                onEachEngine("an early $status and a close come out as that status ($scheme)") { api ->
                    RefusingServer(scheme, status, closes = true).use { server ->
                        val failures = List(5) { shouldThrow<KyException> { api.upload(server, large) } }
                        val mayLose = has(Quirk.MAY_LOSE_A_REPLY_TO_A_RESET) ||
                            (scheme == "https" && has(Quirk.MAY_LOSE_A_REPLY_TO_A_RESET_OVER_TLS))
                        val seen = failures.filter { !mayLose || it !is NetworkException }
                        seen.forEach { (it as HttpStatusException).status() shouldBe status }
                        if (!has(Quirk.MAY_LOSE_EVERY_REPLY_TO_A_RESET)) seen.shouldNotBeEmpty()
                        server.connections.size shouldBe 5
                    }
                }
            }

            for ((what, content) in mapOf("a large body" to { large }, "a silent body" to { Body.ofSource(silent) })) {
                onEachEngine("a server that refuses $what and then reads nothing is heard ($scheme)") { api ->
                    RefusingServer(scheme, 413, closes = false).use { server ->
                        if (!has(Quirk.READS_ONLY_AFTER_SENDING)) {
                            shouldThrow<HttpStatusException> { api.upload(server, content()) }
                                .response().text() shouldBe "no"
                        } else {
                            val hasty = api.extend { timeout = 500.milliseconds }
                            shouldThrow<RequestTimeoutException> { hasty.upload(server, content()) }
                        }
                    }
                }
            }
        }
    })
