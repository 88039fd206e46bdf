package dev.kyjvm.contract

import dev.kyjvm.AddressRefusedException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.RetryPolicy.Decision
import dev.kyjvm.contract.plugin.World
import dev.kyjvm.contract.plugin.broken
import dev.kyjvm.contract.plugin.simulated
import dev.kyjvm.contract.plugin.status
import dev.kyjvm.contract.websocket.WsServer
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.EngineRequest
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.plugin.resilience.RetryBudget
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.withContext
import java.net.InetAddress
import java.security.cert.CertificateException
import java.util.concurrent.atomic.AtomicInteger
import javax.net.ssl.SSLException
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds

/** The mock server, as an engine that reports nothing. */
private fun World.untraced(): Engine {
    val options = client {}.options()
    return Engine { mock.open(EngineRequest.of(Request.of(it.method(), it.url()), null, -1, options)) }
}

/** An engine that is still connecting when a request fails, except for the requests whose numbers are [sent]. */
private fun World.connecting(vararg sent: Int, options: OptionsScope.() -> Unit = {}) = client {
    val first = requests.size
    val untraced = untraced()
    engine = Engine { request ->
        request.trace().connecting(null)
        if (requests.size - first + 1 in sent) request.trace().sending(null, false)
        untraced.open(request)
    }
    retry {
        limit = 2
        retryUnsent = true
    }
    options()
}

/** Refuses the address of every request after the first. */
private fun OptionsScope.refusingAfterFirst(hops: AtomicInteger) {
    retry {
        limit = 2
        shouldRetry { Decision.RETRY }
    }
    interceptHop { request ->
        if (hops.incrementAndGet() > 1) throw AddressRefusedException("refused", InetAddress.getLoopbackAddress(), call)
        proceed(request)
    }
}

class RetryDecisionsTest :
    FunSpec({
        val silent = MockReply.text("").withDelay(java.time.Duration.ofHours(1))

        simulated("a POST is retried while nothing was sent, after an error or a timeout") {
            reply(broken, silent, MockReply.text("made"))
            connecting(3).post<String>("x") shouldBe "made"
        }

        simulated("a decision that fails keeps the error that it was to judge") {
            reply(MockReply.status(502))
            val api = client {
                retry {
                    limit = 1
                    shouldRetry { error("no health check") }
                }
            }
            val failure = shouldThrow<IllegalStateException> { api.get("x") }
            generateSequence<Throwable>(failure) { it.cause }.last().suppressed.single().message shouldContain "502"
        }

        simulated("a POST that was sent, or may have been, is not retried") {
            reply(broken)
            shouldThrow<NetworkException> { connecting(2).post("x") }.attempts shouldBe 2
            shouldThrow<NetworkException> { connecting { engine = untraced() }.post("x") }.attempts shouldBe 1
            reply(silent)
            shouldThrow<RequestTimeoutException> { connecting(1).post("x") }.attempts shouldBe 1
            reply(status(307, "Location" to "/y"), broken)
            shouldThrow<NetworkException> { connecting(1).post("x") }.attempts shouldBe 1
        }

        simulated("the switch, the limit, the budget and shouldRetry bound the retries of what was not sent") {
            reply(broken)
            suspend fun attemptsWith(options: OptionsScope.() -> Unit) =
                shouldThrow<NetworkException> { connecting(options = options).post("x") }.attempts
            client {}.options().retry().retryUnsent() shouldBe false
            attemptsWith { retry { retryUnsent = false } } shouldBe 1
            attemptsWith {} shouldBe 3
            attemptsWith { use(RetryBudget.create(0.0, 1)) } shouldBe 2
            attemptsWith { retry { shouldRetry { Decision.FAIL } } } shouldBe 1
        }

        simulated("a refused certificate and a one-shot body are not retried, although nothing was sent") {
            reply(MockReply.failure(SSLException(CertificateException("untrusted"))))
            shouldThrow<NetworkException> { connecting().post("x") }.attempts shouldBe 1
            reply(broken)
            val error = shouldThrow<NetworkException> {
                connecting { timeout = Duration.INFINITE }.post("x") { body(Body.ofStream("once".byteInputStream())) }
            }
            error.attempts shouldBe 1
            error.message shouldContain "one-shot"
        }

        simulated("shouldRetry suspends in the caller's context, and totalTimeout cancels it") {
            reply(status(409), MockReply.text("done"))
            val patient = client {
                retry {
                    limit = 1
                    shouldRetry {
                        delay(5.seconds)
                        if (currentCoroutineContext()[CoroutineName]?.name == "mine") Decision.RETRY else Decision.FAIL
                    }
                }
            }
            withContext(CoroutineName("mine")) { patient.get<String>("x") } shouldBe "done"
            times shouldBe listOf(0L, 5300L)

            reply(status(409))
            shouldThrow<RequestTimeoutException> {
                patient.get("x") {
                    totalTimeout = 1.seconds
                    retry { shouldRetry { awaitCancellation() } }
                }
            }
            now shouldBe 6300
        }

        simulated("shouldRetry still takes a plain function, in sources and in binaries") {
            reply(status(409))
            val plain: (KyException) -> Decision = { Decision.RETRY }
            val ofOldBinaries = RetryScope::class.java.getMethod("shouldRetry", Function1::class.java)
            val ways = listOf<RetryScope.() -> Unit>({ shouldRetry(plain) }, { ofOldBinaries.invoke(this, plain) })
            for (way in ways) {
                val api = client { retry(2) }
                shouldThrow<HttpStatusException> { api.get("x") { retry(way) } }.attempts shouldBe 3
            }
        }

        simulated("a refused address is not retried, and ends an event stream") {
            val hops = AtomicInteger(1)
            val api = client { refusingAfterFirst(hops) }
            shouldThrow<AddressRefusedException> { api.get("x") }.attempts shouldBe 1
            hops.set(0)
            reply(MockReply.events("a"))
            shouldThrow<AddressRefusedException> { api.events<String>("x").toList() }
            hops.get() shouldBe 2
        }

        val ws = autoClose(WsServer())
        test("a refused address ends a WebSocket").config(enabled = ws.available) {
            val hops = AtomicInteger()
            Wire.NETTY.withClient { api ->
                shouldThrow<AddressRefusedException> {
                    api.webSocket(ws.at("obey").url, { refusingAfterFirst(hops) }, onReconnect = {}) {
                        send("close 1012")
                        receive()
                    }
                }
            }
            hops.get() shouldBe 2
        }
    })
