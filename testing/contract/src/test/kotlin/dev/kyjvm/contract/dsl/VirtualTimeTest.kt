package dev.kyjvm.contract.dsl

import dev.kyjvm.CancelSignal
import dev.kyjvm.HttpStatusException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.RetryPolicy
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Response
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.longs.shouldBeInRange
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.delay
import kotlinx.coroutines.test.runTest
import java.io.IOException
import java.security.cert.CertificateException
import java.time.Clock
import java.time.Duration
import java.time.Instant
import java.time.ZoneOffset
import kotlin.time.Duration.Companion.seconds

private class Run(val result: Result<String>, val sentAt: List<Long>, val endedAt: Long)

/** Makes one GET on virtual time, which starts at the epoch. */
@OptIn(ExperimentalCoroutinesApi::class)
private fun simulate(reply: MockReply, options: OptionsScope.() -> Unit = {}): Run {
    lateinit var run: Run
    runTest {
        val sentAt = mutableListOf<Long>()
        val mock = MockEngine.create { reply.also { sentAt += testScheduler.currentTime } }
        val time = asScheduler()
        val api = ky.create {
            engine = mock
            scheduler = time
            clock = Clock.fixed(Instant.EPOCH, ZoneOffset.UTC)
        }
        run = Run(runCatching { api.get<String>("http://mock/", options) }, sentAt, testScheduler.currentTime)
        mock.openExchanges() shouldBe 0
    }
    return run
}

class VirtualTimeTest :
    FunSpec({
        val down = MockReply.status(503)
        val slow = MockReply.text("").withDelay(Duration.ofSeconds(9))

        test("the cancel signal ends a waiting beforeError hook") {
            val signal = CancelSignal.create()
            val run = simulate(MockReply.status(404)) {
                cancelSignal = signal
                beforeError { error ->
                    signal.cancel()
                    delay(5.seconds)
                    error
                }
            }
            shouldThrow<java.util.concurrent.CancellationException> { run.result.getOrThrow() }
            run.endedAt shouldBe 0
        }

        test("a forced retry of a hook's answer passes the call interceptors") {
            simulate(down) {
                beforeRequest { Response.of(it, 202) }
                afterResponse { if (it.status == 202) retry() else it }
                interceptCall { Response.of(it, 200).withBody("intercepted") }
            }.result.getOrThrow() shouldBe "intercepted"
        }

        test("a failure after a redirect names the hop") {
            val moved = MockReply.status(302).withHeader("Location", "http://other/")
            val run = simulate(down) {
                engine = MockEngine.of(moved, MockReply.failure(IOException("refused")))
                retry(0)
            }
            run.result.exceptionOrNull()?.message shouldBe "GET http://mock/: refused at http://other/"
        }

        test("waits double from 0.3 s") {
            simulate(down) { retry(4) }.sentAt shouldBe listOf(0L, 300, 900, 2100, 4500)
        }

        test("jitter comes before the backoff limit, and neither touches the server's wait") {
            val policy: OptionsScope.() -> Unit = {
                retry {
                    jitter { it * 2 }
                    backoffLimit = 1.seconds
                }
            }
            simulate(down, policy).sentAt shouldBe listOf(0L, 600, 1600)
            simulate(down.withHeader("Retry-After", "5"), policy).sentAt shouldBe listOf(0L, 5000, 10_000)
            simulate(down) { retry { jitter = true } }.endedAt shouldBeInRange 0L..899L
        }

        test("a date is measured by the client's clock") {
            simulate(down.withHeader("Retry-After", "Thu, 01 Jan 1970 00:00:07 GMT")) { retry(1) }.sentAt shouldBe
                listOf(0L, 7000)
        }

        test("a wait over a minute is handed to the caller, unless it is capped") {
            val long = down.withHeader("Retry-After", "61")
            val run = simulate(long)
            run.endedAt shouldBe 0
            shouldThrow<HttpStatusException> { run.result.getOrThrow() }.retryAfter shouldBe 61.seconds
            simulate(long) { retry { maxRetryAfter = 100.seconds } }.endedAt shouldBe 122_000
        }

        test("limit, delay and decision can be computed from the failure") {
            simulate(MockReply.status(404)) {
                retry {
                    limitFrom { it.request.method.length }
                    delayFrom { it.attempts.seconds }
                    shouldRetry { RetryPolicy.Decision.RETRY }
                }
            }.sentAt shouldBe listOf(0L, 1000, 3000, 6000)
            simulate(down) { retry { shouldRetry { RetryPolicy.Decision.FAIL } } }.sentAt.size shouldBe 1
        }

        test("network failures are retried, but not those of certificates or redirects") {
            simulate(MockReply.failure(IOException("reset"))).sentAt.size shouldBe 3
            simulate(MockReply.failure(IOException(CertificateException()))).sentAt.size shouldBe 1
            simulate(MockReply.status(302).withHeader("Location", "/")).sentAt.size shouldBe 21
        }

        test("the timeout spans redirects up to the headers, and starts again for the body") {
            simulate(slow.thenStall()).endedAt shouldBe 19_000
            val run = simulate(MockReply.status(302).withHeader("Location", "/").withDelay(Duration.ofSeconds(4)))
            run.endedAt shouldBe 10_000
            shouldThrow<RequestTimeoutException> { run.result.getOrThrow() }.message shouldContain "10000 ms; timeout"
        }

        test("totalTimeout bounds init hooks, and an init hook can set it") {
            simulate(slow) {
                totalTimeout = 2.seconds
                init { delay(5.seconds) }
            }.endedAt shouldBe 2000
            val run = simulate(slow) { init { totalTimeout = 3.seconds } }
            run.endedAt shouldBe 3000
            shouldThrow<RequestTimeoutException> { run.result.getOrThrow() }.message shouldContain "totalTimeout"
        }

        test("a forced retry has its own delay, and beforeRetry can answer it") {
            val run = simulate(MockReply.text("pending")) {
                afterResponse { if (it.text() == "pending") retry(4.seconds) else it }
                beforeRetry { Response.of(it, 200).withBody("attempt $attempt") }
            }
            (run.result.getOrThrow() to run.endedAt) shouldBe ("attempt 2" to 4000L)
        }
    })
