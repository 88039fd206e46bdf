package dev.kyjvm.contract.plugin

import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.loggedDuring
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.ExchangeTrace
import dev.kyjvm.http.NetworkPhase
import dev.kyjvm.plugin.cache.Cache
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldEndWith
import kotlinx.coroutines.delay
import java.io.IOException
import java.time.Duration
import java.util.Optional
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

private const val EVERY_TIMING = "queue 10.0 ms, DNS 20.0 ms, connect 30.0 ms, TLS 40.0 ms, first byte 50.0 ms, " +
    "body 60.0 ms, total 210.0 ms, new connection"

/** What the library makes of an engine's reports. Virtual time gives exact values. */
class ExchangeTraceTest :
    FunSpec({
        simulated("each phase has its own time, for the caller, a listener and the log") {
            var heard = ""
            val api = client {
                engine = steppingEngine()
                logging()
                listener { onAttempt { heard = it.response?.timings().toString() } }
            }
            val lines = loggedDuring { api.get("x").timings().toString() shouldBe EVERY_TIMING }
            heard shouldBe EVERY_TIMING
            lines shouldBe listOf("GET https://a.test/x: 200 in 210 ms (HTTP/2, 127.0.0.9:443, $EVERY_TIMING)")
        }

        simulated("Kotlin has the same facts as properties") {
            val api = client { engine = steppingEngine() }
            val response = api.get("x")
            with(response.timings) {
                listOf(queue, dns, connect, tls, firstByte, body, total) shouldBe
                    listOf(10, 20, 30, 40, 50, 60, 210).map { it.milliseconds }
                connectionReused shouldBe false
            }
            response.protocol to response.peerAddress shouldBe ("HTTP/2" to STEPPING_PEER)
            val error = shouldThrow<RequestTimeoutException> { api.get("x") { timeout = 40.milliseconds } }
            error.phase to error.peerAddress shouldBe (NetworkPhase.CONNECT to STEPPING_PEER)
        }

        simulated("a connect that hides the handshake has no timing, and a silent engine gives only the totals") {
            val hiding = steppingEngine {
                connecting(null)
                delay(30)
                sending(null, false)
            }
            client { engine = hiding }.get("x").timings().toString() shouldBe
                "queue 0.0 ms, first byte 0.0 ms, body 60.0 ms, total 90.0 ms, new connection"
            client { engine = steppingEngine { delay(30) } }.get("x").timings().toString() shouldBe
                "queue 0.0 ms, body 60.0 ms, total 90.0 ms"
        }

        simulated("an answer from the cache has no timings") {
            val api = client { use(Cache.create()) }
            reply(status(200, "Cache-Control" to "max-age=60"))
            api.get("x").timings().total().isPresent shouldBe true
            api.get("x").timings().toString() shouldBe "no timings"
        }

        simulated("the wait for a rate limiter is time in the queue, and a timeout there says so") {
            val api = client {
                rateLimiter {
                    capacity = 1
                    perSecond = 1.0
                }
            }
            together(2) { api.get("x").timings().queue().get() } shouldBe listOf(Duration.ZERO, Duration.ofSeconds(1))
            val error = shouldThrow<RequestTimeoutException> { api.get("x") { totalTimeout = 100.milliseconds } }
            error.message shouldEndWith "totalTimeout sets this limit (while waiting in the queue)"
        }

        for (isShared in listOf(false, true)) {
            simulated("either timeout names the phase and the address, with dedupe: $isShared") {
                val api = client {
                    engine = steppingEngine()
                    if (isShared) dedupe()
                }
                val places = mapOf(
                    5 to "(while waiting in the queue)",
                    20 to "(during the DNS look-up)",
                    40 to "(while connecting to 127.0.0.9:443)",
                    80 to "(during the TLS handshake with 127.0.0.9:443)",
                    120 to "(while waiting for the first byte from 127.0.0.9:443)",
                )
                for ((limit, place) in places) {
                    val ofAttempt =
                        shouldThrow<RequestTimeoutException> { api.get("x") { timeout = limit.milliseconds } }
                    ofAttempt.message shouldEndWith place
                    val ofCall =
                        shouldThrow<RequestTimeoutException> { api.get("x") { totalTimeout = limit.milliseconds } }
                    ofCall.message shouldEndWith place
                }
                val inBody = shouldThrow<RequestTimeoutException> { api.get("x") { totalTimeout = 180.milliseconds } }
                inBody.phase() shouldBe Optional.of(NetworkPhase.BODY)
                inBody.peerAddress() shouldBe Optional.of(STEPPING_PEER)
            }
        }

        simulated("a call that ends between two attempts has no phase") {
            val api = client {
                engine = steppingEngine {
                    connecting(STEPPING_PEER)
                    throw IOException("refused")
                }
            }
            shouldThrow<NetworkException> { api.get("x") }.message shouldEndWith
                "refused (while connecting to 127.0.0.9:443)"
            val error = shouldThrow<RequestTimeoutException> {
                api.get("x") {
                    retry(1)
                    totalTimeout = 100.milliseconds
                }
            }
            error.phase() shouldBe Optional.empty()
        }

        simulated("connectTimeout covers DNS, connecting and TLS together, and neither the queue nor the server") {
            val api = client { engine = steppingEngine() }
            val error = shouldThrow<RequestTimeoutException> { api.get("x") { connectTimeout = 89.milliseconds } }
            error.message shouldBe "GET https://a.test/x: no connection within 89 ms; connectTimeout sets this limit " +
                "(during the TLS handshake with 127.0.0.9:443)"
            now shouldBe 99
            api.get("x") { connectTimeout = 91.milliseconds }.status shouldBe 200
        }

        simulated("a request that was given up as unsent may not be written any more") {
            lateinit var trace: ExchangeTrace
            val api = client {
                engine = steppingEngine {
                    trace = this
                    connecting(STEPPING_PEER)
                    delay(1.seconds)
                }
                timeout = 100.milliseconds
            }
            shouldThrow<RequestTimeoutException> { api.post("x") }
            trace.sending(STEPPING_PEER, false) shouldBe false
            trace.sendingUnobserved() shouldBe false
        }
    })
