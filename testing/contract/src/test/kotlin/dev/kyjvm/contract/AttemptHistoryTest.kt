package dev.kyjvm.contract

import dev.kyjvm.CallEvent
import dev.kyjvm.CallListener
import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.RetryPolicy.Decision
import dev.kyjvm.contract.plugin.World
import dev.kyjvm.contract.plugin.after
import dev.kyjvm.contract.plugin.broken
import dev.kyjvm.contract.plugin.simulated
import dev.kyjvm.contract.plugin.status
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.plugin.cache.Dedupe
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldEndWith
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList
import java.io.ByteArrayOutputStream
import java.io.IOException
import java.io.ObjectInputStream
import java.io.ObjectOutputStream
import kotlin.time.Duration
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

private val down = status(503).after(10.milliseconds)

private fun World.retrying(options: OptionsScope.() -> Unit = {}) = client {
    retry(2)
    options()
}

/** Without the phase, which is the engine's to report. */
private val KyException.lines get() = attemptHistory.map { it.toString().replace(Regex(" \\(.*\\)"), "") }

class AttemptHistoryTest :
    FunSpec({
        simulated("each attempt has its outcome, its duration and the wait after it") {
            val limited = status(429, "Retry-After" to "2").after(20.milliseconds)
            reply(limited, broken.after(5.milliseconds), status(422).withBody("""{"message":"bad email"}"""))
            val error = shouldThrow<HttpStatusException> { retrying().get("x") }
            error.attemptHistory.map { listOf(it.number, it.status, it.duration, it.waitAfter) } shouldBe listOf(
                listOf(1, 429, 20.milliseconds, 2.seconds),
                listOf(2, null, 5.milliseconds, 600.milliseconds),
                listOf(3, 422, Duration.ZERO, null),
            )
            error.message shouldBe "GET https://a.test/x: the server answered 422 (after 3 attempts) " +
                "[#1 status 429 in 20 ms, waited 2000 ms; #2 reset in 5 ms, waited 600 ms; #3 status 422 in 0 ms]" +
                ": bad email"
            shouldThrow<UnsupportedOperationException> { (error.attemptHistory as MutableList<*>).clear() }

            val bytes = ByteArrayOutputStream().also { ObjectOutputStream(it).use { out -> out.writeObject(error) } }
            val read = ObjectInputStream(bytes.toByteArray().inputStream()).readObject() as KyException
            (read.message to read.attemptHistory) shouldBe (error.message to error.attemptHistory)
        }

        simulated("a single attempt is listed, but not in the message") {
            reply(down)
            val error = shouldThrow<HttpStatusException> { client {}.get("x") }
            error.lines shouldBe listOf("#1 status 503 in 10 ms")
            error.message shouldEndWith "answered 503"
        }

        simulated("totalTimeout is the outcome of an attempt that it ends, and not of one before a wait") {
            reply(down, MockReply.text("").after(9.seconds))
            shouldThrow<RequestTimeoutException> { retrying { totalTimeout = 1.seconds }.get("x") }.lines shouldBe
                listOf("#1 status 503 in 10 ms, waited 300 ms", "#2 not finished within 1000 ms in 690 ms")
            reply(down)
            shouldThrow<RequestTimeoutException> { retrying { totalTimeout = 0.5.seconds }.get("x") }.lines shouldBe
                listOf("#1 status 503 in 10 ms, waited 300 ms", "#2 status 503 in 10 ms")
        }

        simulated("an error after a success lists the attempts as they were") {
            reply(down, MockReply.json("<html>").after(7.milliseconds))
            val response = retrying().get("x")
            delay(60.seconds)
            val error = shouldThrow<DecodeException> { response.json<List<Int>>() }
            error.attemptHistory.map { it.status to it.duration } shouldBe
                listOf(503 to 10.milliseconds, 200 to 7.milliseconds)
            error.lines.last() shouldNotContain "html"
        }

        simulated("a stream's attempt lasts until it breaks") {
            val lines = MockReply.text("").withChunks("a\n", "b\n").withChunkDelay(java.time.Duration.ofSeconds(1))
            reply(down, lines.thenFail(IOException("reset")))
            val error = shouldThrow<NetworkException> { retrying().lines("x").toList() }
            error.attemptHistory.map { it.status } shouldBe listOf(503, 200)
            error.attemptHistory.last().duration shouldBe (now - 310).milliseconds
        }

        simulated("the errors of hooks have the attempts too") {
            reply(down)
            suspend fun thrownBy(hook: OptionsScope.() -> Unit) = shouldThrow<KyException> { retrying(hook).get("x") }
            val first = "#1 status 503 in 10 ms, waited 300 ms"
            thrownBy { beforeRequest { throw KyException("own", call, null) } }.lines shouldBe listOf("#1 own in 0 ms")
            thrownBy { beforeRetry { throw KyException("own", call, null) } }.lines shouldBe
                listOf(first, "#2 own in 0 ms")
            thrownBy { afterResponse { throw KyException("own", call, null) } }.attemptHistory
                .map { it.status to it.outcome } shouldBe listOf(503 to "own")
            thrownBy { beforeError { KyException("own", call, it) } }.lines shouldBe thrownBy {}.lines
        }

        simulated("an error that is seen on the way lists the attempts so far, and keeps that list") {
            reply(down)
            val seen = mutableListOf<KyException>()
            val api = retrying {
                retry { shouldRetry { error -> Decision.DEFAULT.also { seen += error } } }
                beforeRetry { request -> request.also { seen += checkNotNull(lastError) } }
                listener(
                    object : CallListener {
                        override fun onAttempt(event: CallEvent.Attempt) {
                            seen += listOfNotNull(event.error())
                        }
                    },
                )
            }
            reply(down, broken, down)
            shouldThrow<HttpStatusException> { api.get("x") }
            seen.map { error -> error.attemptHistory.map { it.waitAfter != null } } shouldBe
                List(2) { listOf(false) } + List(3) { listOf(true, false) }
        }

        simulated("each call that shares an exchange lists its own attempts") {
            reply(broken.after(100.milliseconds))
            val api = client { use(Dedupe.create()) }
            val errors = together(2) { index ->
                delay(index * 40L)
                shouldThrow<NetworkException> { api.get("x") { retry(index) } }
            }
            errors.map { it.lines } shouldBe
                listOf(listOf("#1 reset in 100 ms"), listOf("#1 reset in 60 ms, waited 300 ms", "#2 reset in 100 ms"))
        }

        simulated("the list and the message are bounded") {
            reply(status(503))
            val api = client {
                retry {
                    limit = 149
                    delay { Duration.ZERO }
                }
            }
            val error = shouldThrow<HttpStatusException> { api.get("x") }
            error.attemptHistory.map { it.number } shouldBe listOf(1) + (52..150)
            error.message.substringAfter("503 ").replace(Regex(" status[^;\\]]*"), "") shouldBe
                "(after 150 attempts) [#1; ...; #147; #148; #149; #150]"
        }
    })
