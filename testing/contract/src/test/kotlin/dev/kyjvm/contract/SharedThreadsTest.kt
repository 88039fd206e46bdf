package dev.kyjvm.contract

import dev.kyjvm.HttpStatusException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.withContext
import kotlin.time.Duration.Companion.milliseconds

private fun jdkSelectors() = Thread.getAllStackTraces().keys.filter { it.name.endsWith("-SelectorManager") }.toSet()

class SharedThreadsTest :
    FunSpec({
        val errors = listOf(OutOfMemoryError(), StackOverflowError(), AssertionError(), LinkageError())

        val script = { request: Received ->
            if (request.target() == "/stall") Reply.stall() else Reply.status(503)
        }
        served("timeouts and retries go on after an Error in a call", { script }) { client, server ->
            for (error in errors) {
                // Unconfined, the hook runs on the timer's thread, which ends the wait before the retry.
                val thrown = withContext(Dispatchers.Unconfined) {
                    runCatching { client.get("x") { beforeRetry { throw error } } }
                }
                thrown.exceptionOrNull() shouldBe error
            }
            val before = server.received().size
            shouldThrow<HttpStatusException> { client.get("x") { retry { limit = 1 } } }
            server.received().size shouldBe before + 2
            shouldThrow<RequestTimeoutException> { client.get("stall") { timeout = 50.milliseconds } }
        }

        test("the JDK engine replaces a client whose selector thread has died") {
            TestServer.start(Reply.ok("ok")).use { server ->
                val others = jdkSelectors()
                Wire.JDK.withClient { client ->
                    client.post(server.url("/"))
                    // An interrupt ends this thread as an Error would.
                    (jdkSelectors() - others).single().apply { interrupt() }.join()
                    client.post<String>(server.url("/")) shouldBe "ok"
                }
            }
        }
    })
