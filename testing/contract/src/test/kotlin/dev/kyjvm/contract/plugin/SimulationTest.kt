package dev.kyjvm.contract.plugin

import dev.kyjvm.KyException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.plugin.Presets
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlin.random.Random
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

private const val CALLS = 150
private const val IN_FLIGHT = 4

/** All plugins together, installed in a shuffled order, under random faults and cancellations. */
class SimulationTest :
    FunSpec({
        for (seed in 1..25) {
            simulated("every call ends once, with its own reply, and leaves nothing behind: seed $seed") {
                val random = Random(seed)
                val (listened, finished) = List(2) { IntArray(CALLS) }
                var validFrom = 0
                val plugins = listOf<OptionsScope.() -> Unit>(
                    {
                        cache {
                            ttl = 2.seconds
                            staleWhileRevalidate = 2.seconds
                            staleIfError = 9.seconds
                        }
                    },
                    { dedupe() },
                    {
                        circuitBreaker {
                            failureThreshold = 3
                            openFor = 1.seconds
                        }
                    },
                    {
                        rateLimiter {
                            maxInFlight = IN_FLIGHT
                            maxQueue = 20
                        }
                    },
                    { hedge(after = 700.milliseconds) },
                    { retryBudget(0.5) },
                    { idempotencyKey() },
                    { requestId() },
                    { use(Presets.retry()) },
                )
                val root = client {
                    timeout = 2.seconds
                    plugins.shuffled(random).forEach { it() }
                }
                val users = List(3) { user ->
                    root.extend {
                        bearerAuth({ "$user 0" }) {
                            refreshWith {
                                delay(random.nextLong(900))
                                "$user $validFrom"
                            }
                        }
                    }
                }
                server = { request ->
                    val (_, user, version) = request.headers["Authorization"].orEmpty().split(" ")
                    val right = MockReply.text("$user ${request.method} ${request.url.path}")
                    val faults = listOf(
                        broken,
                        status(503),
                        status(429, "Retry-After" to "1"),
                        right.thenStall(),
                        right.after(9.seconds),
                    )
                    if (
                        version.toInt() < validFrom
                    ) {
                        status(401)
                    } else {
                        faults.getOrNull(random.nextInt(20)) ?: right.after(
                            random.nextInt(999).milliseconds,
                        )
                    }
                }
                launch {
                    repeat(5) {
                        delay(9.seconds)
                        validFrom++
                    }
                }

                val successes = List(CALLS) { number ->
                    val (user, path, method) =
                        Triple(random.nextInt(3), "/${random.nextInt(3)}", listOf("GET", "GET", "POST").random(random))
                    val options: OptionsScope.() -> Unit = {
                        onFinally { finished[number]++ }
                        listener {
                            onSuccess {
                                listened[number]++
                            }
                            onError { listened[number]++ }
                            onCancel { listened[number]++ }
                        }
                    }
                    async {
                        delay(random.nextLong(50_000))
                        val call = start {
                            if (number % 7 == 0) {
                                users[user].lines(method, path, options).toList().single()
                            } else {
                                users[user].request<String>(method, path, options)
                            }
                        }
                        if (random.nextInt(5) == 0) call.also { delay(1 + random.nextLong(1500)) }.cancelAndJoin()
                        !call.isCancelled && call.await().onSuccess { it shouldBe "$user $method $path" }.onFailure {
                            it.shouldBeInstanceOf<KyException>()
                        }.isSuccess
                    }
                }.awaitAll()

                successes.count { it } shouldBeGreaterThan CALLS / 3
                (listened + finished).toSet() shouldBe setOf(1)
                delay(99.seconds)
                validFrom = 0
                reply(MockReply.text("up").after(500.milliseconds))
                users[0].get<String>("/probe") shouldBe "up"
                together(IN_FLIGHT) { users[it % 3].get<String>("/${it / 3}") }.toSet() shouldBe setOf("up")
                times.takeLast(IN_FLIGHT).toSet() shouldBe setOf(now - 500)
            }
        }
    })
