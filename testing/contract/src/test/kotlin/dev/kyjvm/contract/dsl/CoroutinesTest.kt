package dev.kyjvm.contract.dsl

import dev.kyjvm.HttpStatusException
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout

class CoroutinesTest :
    FunSpec({
        test("one failure inside ky { } cancels its siblings") {
            TestServer.start(Reply.stall(), Reply.status(404)).use { server ->
                shouldThrow<HttpStatusException> {
                    val patient = ky.extend {
                        timeout = kotlin.time.Duration.INFINITE
                        // Otherwise the connection of the 404 would stay open, in the pool.
                        header("Connection", "close")
                    }
                    patient { List(2) { async { get(server.url("/")) } }.awaitAll() }
                }
                server.awaitClientClose()
            }
        }

        test("suspend hooks and interceptors see the caller's context, and share attributes") {
            TestServer.start(Reply.ok("")).use { server ->
                val seen = mutableListOf<Any?>()
                suspend fun note() = seen.add(currentCoroutineContext()[CoroutineName]?.name)
                val api = ky.extend {
                    init { call -> if (call.request().method == "GET") note() }
                    beforeRequest { request -> request.also { attributes["noted"] = note() } }
                    interceptCall(onlyIf = { it.method == "POST" }) { error("not for GET") }
                    interceptHop { request -> proceed(request).also { note() } }
                    afterResponse { response -> response.also { seen += attributes["noted"] } }
                }
                withContext(CoroutineName("caller")) { api.get(server.url("/")) }
                seen shouldBe listOf("caller", "caller", "caller", true)
            }
        }

        test("a Java interceptor leaves suspend hooks on the caller's thread") {
            val java = dev.kyjvm.Plugin.of("java") { it.interceptCall { request, chain -> chain.proceed(request) } }
            var hookThread: Thread? = null
            val api = ky.extend {
                engine = dev.kyjvm.engine.MockEngine.of(dev.kyjvm.engine.MockReply.text(""))
                use(java)
                afterResponse { it.also { hookThread = Thread.currentThread() } }
            }
            kotlinx.coroutines.runBlocking { api.get("http://mock/") }
            hookThread shouldBe Thread.currentThread()
        }

        test("the caller's withTimeout stays the caller's") {
            TestServer.start(Reply.stall()).use { server ->
                shouldThrow<TimeoutCancellationException> {
                    withContext(Dispatchers.Default) { withTimeout(50) { ky.get(server.url("/")) } }
                }
            }
        }

        test("a hook's own exception comes out as the same object") {
            val own = IllegalStateException("mine")
            val api = ky.extend { interceptHop { throw own } }
            shouldThrow<IllegalStateException> { api.get("http://127.0.0.1/") } shouldBeSameInstanceAs own
        }

        test("the stack trace shows the suspended caller") {
            TestServer.start(Reply.status(404)).use { server ->
                val error = shouldThrow<HttpStatusException> { lengthOf(server.url("/")) }
                error.stackTraceToString() shouldContain "lengthOf"
            }
        }
    })

private suspend fun lengthOf(url: String) = ky.get<String>(url).length
