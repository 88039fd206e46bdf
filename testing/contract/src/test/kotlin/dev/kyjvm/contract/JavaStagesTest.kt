package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.Options
import dev.kyjvm.Phase
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.engine.Scheduler
import dev.kyjvm.http.Response
import dev.kyjvm.interop.Ky
import dev.kyjvm.plugin.resilience.CircuitBreaker
import dev.kyjvm.plugin.resilience.Hedge
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.future.await
import java.time.Duration
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletableFuture.completedFuture
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.CountDownLatch
import java.util.concurrent.atomic.AtomicBoolean
import java.util.concurrent.atomic.AtomicReference

private val USER = ThreadLocal<String>()

private fun KyClient.with(options: (Options.Builder) -> Unit): KyClient = Ky.of(this).extend { options(it) }.client()

/** Runs only the first task that it is given, which is the total timeout's, and only when it is told to. */
private class ManualTime : Scheduler {
    private val first = CompletableFuture<Runnable>()

    override fun schedule(delay: Duration, task: Runnable) = Scheduler.Ticket {}.also { first.complete(task) }

    fun expire() {
        first.thenAcceptAsync(Runnable::run)
    }
}

class JavaStagesTest :
    FunSpec({
        inEachStyle("a stage may block and proceed twice", Reply.ok("first"), Reply.ok("second")) { client, _ ->
            val api = client.with {
                it.interceptAttempt(Phase.CACHE) { request, chain ->
                    val first = chain.proceed(request)
                    first.withBody(first.text() + " " + chain.proceed(request).text())
                }
            }
            text(api, "x") shouldBe "first second"
        }

        for (style in Style.direct) {
            onEachEngine("an async stage's answer ends a request that is stalled ($style)") { client ->
                val arrived = CompletableFuture<Unit>()
                val released = CountDownLatch(1)
                TestServer.start { _: Received ->
                    arrived.complete(Unit)
                    released.await()
                    Reply.ok("late")
                }.use { server ->
                    val stalled = AtomicReference<CompletableFuture<Response>>()
                    val api = client.with {
                        it.noTimeout().interceptAttemptAsync(Phase.HEDGE) { request, chain ->
                            stalled.set(chain.proceedAsync(request))
                            arrived.thenApply { Response.of(request, 200).withBody("own") }
                        }
                    }
                    style.text(api, server.url("/")) shouldBe "own"
                    stalled.get().isCancelled shouldBe true
                    released.countDown()
                }
            }
        }

        for (style in Style.direct) {
            onEachEngine("a hedge behind a breaker overtakes a request that is stalled ($style)") { client ->
                val isFirst = AtomicBoolean(true)
                val released = CountDownLatch(1)
                TestServer.start { _: Received ->
                    if (isFirst.getAndSet(false)) released.await()
                    Reply.ok("second")
                }.use { server ->
                    val api = client.with {
                        it.noTimeout().use(CircuitBreaker.create()).use(Hedge.after(Duration.ofMillis(50)))
                    }
                    style.text(api, server.url("/")) shouldBe "second"
                    released.countDown()
                }
            }
        }

        served("an async stage and its callbacks see the caller's context", Reply.ok("")) { client, _ ->
            val seen = CopyOnWriteArrayList<String?>()
            val api = Ky.of(client).extend {
                it.carry(USER).interceptAttemptAsync(Phase.CACHE) { request, chain ->
                    seen += USER.get()
                    chain.proceedAsync(request).whenComplete { _, _ -> seen += USER.get() }
                }
            }
            USER.set("ann")
            val call = api.get("x").send()
            USER.remove()
            call.await()
            seen shouldBe listOf("ann", "ann")
        }

        for (style in Style.direct) {
            test("a wrong use of the chain says what to do instead ($style)") {
                val client = Ky.create { it.engine(MockEngine.of(MockReply.text(""))) }.client()
                suspend fun failureWith(options: (Options.Builder) -> Unit) =
                    shouldThrow<RuntimeException> { style.text(client.with(options), "http://a.test/") }.message

                failureWith {
                    it.interceptAttemptAsync(Phase.CACHE) { request, chain -> completedFuture(chain.proceed(request)) }
                } shouldContain "call proceedAsync"
                failureWith {
                    it.interceptHop { request, chain -> chain.finalAnswer(chain.proceed(request)) }
                } shouldContain "add the interceptor with interceptAttempt"
                failureWith {
                    it.interceptAttemptAsync("mine", Phase.CACHE) { _, _ ->
                        CompletableFuture<Response>().apply { complete(null) }
                    }
                } shouldBe "The interceptAttempt hook mine must return a response"
            }
        }

        for (style in Style.direct) {
            test("a blocking stage hears of a total timeout as a timeout ($style)") {
                val time = ManualTime()
                val heard = CompletableFuture<Throwable>()
                val server = MockEngine.create {
                    time.expire()
                    MockReply.text("late").withDelay(Duration.ofHours(1))
                }
                val api = Ky.create {
                    it.engine(server).scheduler(time).totalTimeout(Duration.ofSeconds(1))
                    it.interceptAttempt(Phase.CACHE) { request, chain ->
                        runCatching { chain.proceed(request) }.onFailure(heard::complete).getOrThrow()
                    }
                }
                shouldThrow<RequestTimeoutException> { style.text(api.client(), "http://a.test/") }
                heard.await().shouldBeInstanceOf<RequestTimeoutException>()
            }
        }
    })
