package dev.kyjvm.contract

import dev.kyjvm.CallEvent
import dev.kyjvm.CallListener
import dev.kyjvm.CallState
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.KyResult
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Response
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.cancelChildren
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.sync.Semaphore
import java.time.Duration

private const val LARGE = 90 shl 20
private const val CALLS_AT_ONCE = 200

private fun declaring(length: Long, status: Int = 200, start: String = "") =
    Reply.raw("HTTP/1.1 $status X\r\nContent-Length: $length\r\n\r\n$start")

private suspend fun Style.bytes(client: KyClient, url: String): ByteArray =
    if (this == Style.SUSPEND) client.get<ByteArray>(url) else java(Ky.of(client).get(url), { bytes() }, { bytes() })

class BodyMemoryTest :
    FunSpec({
        val large = Reply.stream { out ->
            out.write("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: $LARGE\r\n\r\n".toByteArray())
            val piece = ByteArray(1 shl 16)
            repeat(LARGE / piece.size) { out.write(piece) }
        }
        for ((shift, collector) in listOf("G1", "Serial").withIndex()) {
            test("90 MiB fit a heap of 160 MB on each engine and in each style, with the $collector collector") {
                TestServer.start(large).use { server ->
                    val flags = listOf("-XX:+Use${collector}GC")
                    // One call in each JVM, since G1 may leave no gap for a second array of that size.
                    for ((index, wire) in (Wire.entries - Wire.CIO_ALONE).withIndex()) {
                        val style = Style.direct[(index + shift) % Style.direct.size]
                        runWithHeap(
                            "160m",
                            LargeBody::class.java,
                            server.url("/"),
                            "$wire",
                            "$style",
                            flags = flags,
                        ) shouldBe
                            "$LARGE"
                    }
                }
            }
        }

        test("200 calls at once that are promised 90 MiB and sent 10 bytes fit a heap of 96 MB") {
            TestServer.start(declaring(LARGE.toLong(), start = "0123456789").thenStall()).use { server ->
                val flags = listOf("-XX:+ExitOnOutOfMemoryError")
                runWithHeap("96m", EmptyPromises::class.java, server.url("/"), flags = flags) shouldBe "all are reading"
            }
        }

        inEachStyle("a declared length over the limit is refused at once", declaring(5_000_000_000).thenStall()) {
                client,
                server,
            ->
            shouldThrow<ResponseSizeException> { bytes(client, "x") }.limit shouldBe (100L shl 20)
            server.awaitClientClose()
        }

        served("a stream and a download refuse a declared length at once", declaring(11).thenStall()) { client, _ ->
            val limited = client.extend { maxResponseSize = 10 }
            shouldThrow<ResponseSizeException> { limited.lines("x").first() }.limit shouldBe 10
            shouldThrow<ResponseSizeException> { limited.download("x", tempdir().resolve("x").toPath()).collect {} }
        }

        served("a stream without a limit may declare any length", declaring(5_000_000_000, start = "a\n").thenStall()) {
                client,
                _,
            ->
            client.lines("x").first() shouldBe "a"
        }

        served("a length of just the limit passes", Reply.ok("12345")) { client, _ ->
            client.get<String>("x") { maxResponseSize = 5 } shouldBe "12345"
        }

        served("a reply to HEAD may declare any length", declaring(5_000_000_000)) { client, _ ->
            client.head("x").status shouldBe 200
        }

        served("a 304 may declare any length", declaring(5_000_000_000, 304)) { client, _ ->
            shouldThrow<HttpStatusException> { client.get("x") { maxResponseSize = 5 } }.response.status shouldBe 304
        }

        val compressed = Reply.status(200).header("Content-Encoding", "gzip").body(gzip("12345".toByteArray()))
        served("the length of a compressed body does not count", compressed) { client, _ ->
            client.get<String>("x") { maxResponseSize = 5 } shouldBe "12345"
        }

        served("an error keeps its start, whatever it declares", declaring(5_000_000_000, 400, "why")) { client, _ ->
            val response = shouldThrow<HttpStatusException> { client.get("x") }.response
            response.status shouldBe 400
            response.truncated shouldBe true
        }

        served("a change to the bytes reaches no response that someone holds", Reply.ok("ok")) { client, _ ->
            var state: CallState? = null
            var heard: Response? = null
            val listener = object : CallListener {
                override fun onSuccess(event: CallEvent.Success) {
                    heard = event.response()
                }
            }
            Ky.of(client).extend { it.onFinally { _, call -> state = call } }.get("x").blocking().bytes().fill(0)
            state?.response()?.text() shouldBe "ok"
            Ky.of(client).extend { it.listener(listener) }.get("x").blocking().bytes().fill(0)
            heard?.text() shouldBe "ok"

            val result = Ky.of(client).get("x").blocking().result(ByteArray::class.java, String::class.java)
            val success = result.shouldBeInstanceOf<KyResult.Success<ByteArray, String>>()
            success.value().fill(0)
            success.response().bytes().fill(0)
            success.response().text() shouldBe "ok"
        }

        served("a change to the bytes reaches no cache", Reply.ok("ok").header("Cache-Control", "max-age=60")) {
                client,
                server,
            ->
            val caching = client.extend { cache {} }
            repeat(2) { caching.get<ByteArray>("x").fill(0) }
            caching.get<String>("x") shouldBe "ok"
            server.received().size shouldBe 1
        }

        served("calls that share a reply get bytes of their own", Reply.ok("ok").after(Duration.ofMillis(200))) {
                client,
                server,
            ->
            val sharing = client.extend { dedupe {} }
            val (first, second) = coroutineScope {
                List(2) { async { sharing.get<ByteArray>("x") } }.awaitAll()
            }
            first.fill(0)
            String(second) shouldBe "ok"
            server.received().size shouldBe 1
        }
    })

object LargeBody {
    @JvmStatic
    fun main(args: Array<String>) = runBlocking {
        print(Wire.valueOf(args[1]).withClient { Style.valueOf(args[2]).bytes(it, args[0]).size })
    }
}

object EmptyPromises {
    @JvmStatic
    fun main(args: Array<String>) = runBlocking {
        val reading = Semaphore(CALLS_AT_ONCE, acquiredPermits = CALLS_AT_ONCE)
        Wire.OKHTTP.withClient { client ->
            repeat(CALLS_AT_ONCE) {
                launch { client.get<ByteArray>(args[0]) { onDownloadProgress { _, _ -> reading.release() } } }
            }
            repeat(CALLS_AT_ONCE) { reading.acquire() }
            print("all are reading")
            coroutineContext.cancelChildren()
        }
    }
}
