package dev.kyjvm.contract.plugin

import dev.kyjvm.CircuitOpenException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.RateLimitedException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.plugin.Presets
import dev.kyjvm.plugin.resilience.RateLimitStore
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldMatch
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList
import java.util.concurrent.CompletableFuture
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

class ResilienceTest :
    FunSpec({
        simulated("the breaker opens after five failures in a row, and lets one probe through after 5 s") {
            val changes = mutableListOf<String>()
            val api = client {
                circuitBreaker {
                    onStateChange { _, _, to ->
                        changes += "$to"
                        error("ignored")
                    }
                }
            }
            reply(
                broken,
                status(404),
                broken,
                status(500),
                status(502),
                status(503),
                MockReply.text("").after(11.seconds),
            )
            repeat(7) { shouldThrow<KyException> { api.get("x") } }
            shouldThrow<CircuitOpenException> { api.get("x") { retry(3) } }.run { retryAfter to attempts } shouldBe
                (5.seconds to 1)
            reply(MockReply.text("other"), status(504), MockReply.text("up").after(1.seconds))
            api.get<String>("https://b.test/") shouldBe "other"
            delay(5.seconds)
            shouldThrow<HttpStatusException> { api.get("x") }
            delay(5.seconds)
            start { api.get("x") }.also { delay(1) }.cancelAndJoin()
            together(3) { runCatching { api.get("x") }.isSuccess } shouldBe listOf(true, false, false)
            changes shouldBe listOf("OPEN", "HALF_OPEN", "OPEN", "HALF_OPEN", "CLOSED")
        }

        simulated("an open breaker can answer 503, which is not retried") {
            val api =
                client {
                    circuitBreaker {
                        failureThreshold = 1
                        answerWith503 = true
                        scope { "all" }
                    }
                    retry(5)
                }
            reply(broken)
            shouldThrow<HttpStatusException> { api.get("x") }.run { listOf(status, attempts, retryAfter) } shouldBe
                listOf(503, 2, 5.seconds)
            api.get("https://b.test/") { throwHttpErrors = false }.status shouldBe 503
            requests.size shouldBe 1
        }

        simulated("the limiter gives 10 at once and 5 a second, in order, and a cancelled waiter spends nothing") {
            val api = client {
                rateLimiter()
                timeout = 100.milliseconds
            }
            val calls = List(14) { start { api.get("$it") } }
            delay(100)
            calls[10].cancel()
            api.get("https://b.test/b")
            calls.forEach { it.join() }
            requests.drop(10).map { it.url.path } shouldBe listOf("/b", "/11", "/12", "/13")
            times.drop(9) shouldBe listOf(0L, 100, 200, 400, 600)
        }

        simulated("totalTimeout counts for the breaker") {
            val api = client {
                circuitBreaker { failureThreshold = 1 }
                totalTimeout = 1.seconds
            }
            reply(MockReply.text("").after(5.seconds))
            shouldThrow<RequestTimeoutException> { api.get("x") }
            shouldThrow<CircuitOpenException> { api.get("x") }
        }

        simulated("a silent store delays the line once") {
            val silent = object : RateLimitStore {
                override fun take(key: String, capacity: Int, perSecond: Double) =
                    CompletableFuture<java.time.Duration>()

                override fun pause(key: String, time: java.time.Duration) = CompletableFuture<Unit>()
            }
            val api = client { rateLimiter { store = silent } }
            together(20) { api.get("x") }
            times.last() shouldBe 3000
        }

        simulated("the limiter's queue is bounded") {
            for (room in listOf(0, 2)) {
                val api = client {
                    rateLimiter {
                        capacity = 1
                        maxQueue = room
                    }
                    retry(3)
                }
                together(5) {
                    runCatching { api.get("x") }.exceptionOrNull() is RateLimitedException
                }.count { it } shouldBe 4 - room
            }
        }

        simulated("a server's wait pauses the whole scope, unless it is too long to wait") {
            val api = client {
                rateLimiter()
                throwHttpErrors = false
            }
            reply(
                status(429, "Retry-After" to "7"),
                status(200, "X-RateLimit-Remaining" to "0", "X-RateLimit-Reset" to "3"),
                status(429, "Retry-After" to "99"),
            )
            repeat(3) { api.get("$it") }
            times shouldBe listOf(0L, 7000, 10_000)
            shouldThrow<RateLimitedException> { api.get("x") }.retryAfter shouldBe 99.seconds
        }

        simulated("the cap on calls in flight counts an open stream") {
            val api = client { rateLimiter { maxInFlight = 2 } }
            reply(MockReply.text("a").after(1.seconds))
            val stream = start { api.lines("x").collect { delay(9.seconds) } }
            delay(1)
            together(3) { api.get("x") }
            times shouldBe listOf(0L, 1, 1001, 2001)
            stream.await()
            together(2) { api.get("x") }
            times.takeLast(2) shouldBe listOf(10_000L, 10_000)
        }

        simulated("a budget keeps an outage from being multiplied") {
            val api = client {
                retry(2)
                retryBudget()
            }
            reply(status(503))
            List(100) { shouldThrow<HttpStatusException> { api.get("x") } }.last().message shouldContain "budget"
            requests.size shouldBe 119
        }

        simulated("an idempotency key stays the same over the attempts of one call, and lets it be retried") {
            val api = client {
                use(Presets.retry())
                idempotencyKey()
            }
            reply(status(500))
            listOf("POST", "PATCH", "GET").forEach { shouldThrow<HttpStatusException> { api.request(it, "x") } }
            requests.groupingBy { it.headers["Idempotency-Key"] }.eachCount().run {
                values.toList() to keys.last()
            } shouldBe (listOf(4, 4, 4) to null)
            (times.zipWithNext { a, b -> b - a }.max() <= 2000) shouldBe true
        }

        simulated("a hedge races a slow idempotent call, and cancels the loser") {
            val api = client { hedge(after = 1.seconds) }
            val slow = MockReply.text("slow").after(5.seconds)
            reply(slow, MockReply.text("quick"), slow, status(503), slow)
            listOf("GET", "GET", "POST").map { api.request<String>(it, "x") } shouldBe listOf("quick", "slow", "slow")
            times shouldBe listOf(0L, 1000, 1000, 2000, 6000)
        }

        simulated("a hedge's failures wait for the others, and its extra requests are paid from the budget") {
            val api = client {
                hedge(1.seconds, extraRequests = 3)
                retryBudget(ratio = 0.0, reserve = 2)
            }
            reply(status(500).after(4.seconds), broken, status(503).after(9.seconds))
            shouldThrow<HttpStatusException> { api.get("x") }.status() shouldBe 503
            times shouldBe listOf(0L, 1000, 2000)
        }

        simulated("a cancelled call sends no more hedges") {
            val api = client { hedge(1.seconds, extraRequests = 3) }
            reply(status(200).after(9.seconds))
            val call = start { api.get("x") }
            delay(1500)
            call.cancel()
            delay(9000)
            times shouldBe listOf(0L, 1000)
        }

        simulated("the corporate preset sets its options, and can be taken back") {
            val api = client { use(Presets.corporate()) }
            api.options().run { listOf(timeout()?.seconds, maxResponseSize(), retry().limit()) } shouldBe
                listOf(15L, 10_000_000L, 3)
            api.get("x").request.headers["X-Request-ID"] shouldMatch "[0-9a-f-]{36}"
            api.get("x") { removePlugin("corporate") }.request.headers["X-Request-ID"] shouldBe null
        }
    })
