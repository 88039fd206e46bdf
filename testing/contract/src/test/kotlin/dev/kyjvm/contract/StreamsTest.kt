package dev.kyjvm.contract

import dev.kyjvm.ChecksumException
import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.dsl.*
import dev.kyjvm.interop.Ky
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.catch
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.future.await
import java.util.concurrent.Semaphore
import kotlin.time.Duration.Companion.milliseconds

class StreamsTest :
    FunSpec({
        val byteByByte = Reply.chunked("") { out -> "é€\r\n😀\r\rlast".toByteArray().forEach { out.write(it.toInt()) } }
        inEachStreamStyle("characters and line endings survive any split", byteByByte) { api, _ ->
            lines(api).toList() shouldBe listOf("é€", "😀", "", "last")
        }

        val data = noise(300_000)
        inEachStreamStyle(
            "chunks are decoded and verified",
            Reply.status(200).header("Content-Encoding", "gzip").body(gzip(data)),
        ) { api, _ ->
            chunks(api.extend { checksum = sha256(data) }).toList().reduce(ByteArray::plus) shouldBe data
            shouldThrow<ChecksumException> {
                chunks(api.extend { checksum = sha256(noise(1)) }).toList()
            }.actual shouldBe sha256(data)
            shouldThrow<ResponseSizeException> { chunks(api.extend { maxResponseSize = 299_999 }).toList() }
        }

        inEachStreamStyle(
            "JSON lines skip blanks, and name the line that does not fit",
            Reply.ok("[1]\n \n[2,3]\r\n{\n[4]"),
        ) { api, _ ->
            val error = jsonLines(api).failsAfter<DecodeException>(listOf(1), listOf(2, 3))
            error.message shouldEndWith "in line 4"
            error.bodyStart shouldBe "{"
        }

        inEachStreamStyle(
            "stopping early frees the connection, and ends the call once",
            endless("line\n"),
        ) { api, server ->
            val endings = Channel<Throwable?>(2)
            lines(api.extend { onFinally { endings.send(it) } }).take(3).toList() shouldBe List(3) { "line" }
            server.awaitClientClose()
            endings.receive().shouldBeInstanceOf<java.util.concurrent.CancellationException>()
            endings.tryReceive().isSuccess shouldBe false
        }

        inEachStreamStyle(
            "an error status throws before the first item",
            Reply.status(404).body("no\nsuch"),
        ) { api, _ ->
            lines(api).failsAfter<HttpStatusException>().response.text() shouldBe "no\nsuch"
            lines(api.extend { throwHttpErrors = false }).toList() shouldBe listOf("no", "such")
        }

        inEachStreamStyle(
            "a break is retried before the first item only",
            Reply.status(503),
            cutAfter("hal"),
            cutAfter("one\ntw"),
        ) { api, server ->
            lines(api.extend { retry(5) }).failsAfter<NetworkException>("one").attempts shouldBe 3
            server.received().size shouldBe 3
        }

        inEachStreamStyle("the timeout bounds a silence", cutAfter("one\n").thenStall()) { api, server ->
            lines(
                api.extend { timeout = 700.milliseconds },
            ).failsAfter<RequestTimeoutException>("one").message shouldContain "silent"
            server.awaitClientClose()
        }

        served("a slow reader is no silence, but totalTimeout bounds it", Reply.ok("a\nb")) { api, _ ->
            api.lines("x") { timeout = 700.milliseconds }.onEach { delay(800) }.toList() shouldBe listOf("a", "b")
            api.lines("x") { totalTimeout = 700.milliseconds }
                .catch { emit(it.javaClass.simpleName) }
                .onEach { delay(800) }
                .toList() shouldBe listOf("a", "RequestTimeoutException")
            val blocked = Ky.of(api).get("x") { it.totalTimeout(java.time.Duration.ofMillis(300)) }.lines()
            shouldThrow<RequestTimeoutException> { blocked.forEach { Thread.sleep(Long.MAX_VALUE) }.await() }
        }

        val answered = Semaphore(0)
        val talking = Reply.chunked("") { out ->
            for (line in listOf("a\r", "\nb\n")) {
                out.write(line.toByteArray())
                answered.acquire()
            }
        }
        inEachStreamStyle("a line arrives before the next is sent", talking) { api, _ ->
            lines(api).onEach { answered.release() }.toList() shouldBe listOf("a", "b")
        }

        served("an endless line is refused", endless("x".repeat(65_536))) { api, _ ->
            api.lines("x").failsAfter<ResponseSizeException>().limit shouldBe 16 * 1024 * 1024
        }

        inEachStreamStyle("Kotlin hooks wrap the bytes and map the items", pieces("a\nb", "\nc")) { api, _ ->
            val hooked = api.extend {
                beforeStream { chunks -> chunks.map { String(it).uppercase().toByteArray() } }
                transformChunk<String> { line -> "$line${response?.status}".takeUnless { line == "B" } }
                transformChunk<Int> { error("not for lines") }
            }
            lines(hooked).toList() shouldBe listOf("A200", "C200")
        }

        served("a break passes through a wrapping hook as it is", cutAfter("a\n")) { api, _ ->
            api.lines("x") { beforeStream { it } }.failsAfter<NetworkException>("a")
        }

        served("hooks see the head, and what they drop is closed", endless("a\n")) { api, server ->
            api.lines("x") {
                afterResponse { response ->
                    response.streamed shouldBe true
                    shouldThrow<IllegalStateException> { response.text() }
                    if (attempt == 1) retry() else response.withBody("own")
                }
            }.toList() shouldBe listOf("own")
            server.awaitClientClose()
            api.lines("x") { afterResponse { it.withHeader("X", "y") } }.first() shouldBe "a"
        }

        served("a stream follows redirects", Reply.status(302).header("Location", "/y"), Reply.ok("there")) { api, _ ->
            api.lines("x").toList() shouldBe listOf("there")
        }
    })
