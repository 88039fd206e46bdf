package dev.kyjvm.contract.plugin

import dev.kyjvm.CallState
import dev.kyjvm.CircuitOpenException
import dev.kyjvm.CookieJar
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.Redirect
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.contract.issued
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.engine.Tls
import dev.kyjvm.http.Url
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.plugin.cache.Cache
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlin.time.Duration.Companion.seconds

class DedupeTest :
    FunSpec({
        fun World.slowly() {
            server = { MockReply.text("${times.size}").after(5.seconds) }
        }

        simulated("100 identical calls cause one request, though each has an id of its own") {
            val api = client {
                dedupe()
                requestId()
            }
            slowly()
            val responses = together(100) { api.get("x") }
            responses.map { it.text() }.toSet() shouldBe setOf("1")
            responses.map { it.request.headers["X-Request-ID"] }.toSet().size shouldBe 100
            api.get<String>("x") shouldBe "2"
        }

        simulated("calls that differ, write or watch progress go alone") {
            val api = client { dedupe() }
            slowly()
            val kinds = listOf<OptionsScope.() -> Unit>(
                {},
                { header("X", "1") },
                { redirect = Redirect.MANUAL },
                { maxResponseSize = 9 },
                { onDownloadProgress { _, _ -> } },
            )
            together(kinds.size + 2) { if (it < kinds.size) api.get("x", kinds[it]) else api.post("y") }
            requests.size shouldBe kinds.size + 2
        }

        simulated("each waiter keeps its own timeout and cancellation, and the last cancels the exchange") {
            val api = client { dedupe() }
            slowly()
            val (cancelled, hasty, patient) =
                listOf(9, 1, 9).map { start { api.get<String>("x") { timeout = it.seconds } } }
            delay(500)
            cancelled.cancel()
            hasty.await().exceptionOrNull().shouldBeInstanceOf<RequestTimeoutException>()
            patient.await().getOrThrow() shouldBe "1"
            start { api.get("x") }.also { delay(1.seconds) }.cancelAndJoin()
            delay(1)
        }

        simulated("a shared failure is each waiter's own, and their retries merge again") {
            val api = client {
                dedupe()
                retry(1)
            }
            reply(broken.after(1.seconds))
            together(3) {
                shouldThrow<NetworkException> { api.get("x") { context("n", it) } }.run { context["n"] to attempts }
            } shouldBe List(3) { it to 2 }
            requests.size shouldBe 2
        }

        simulated("a shared error keeps its class, and names each waiter's own call") {
            class Unsigned(call: CallState, val keyId: String) : KyException("no signature: key 7", call, null)
            val ids = mutableListOf<Long>()
            val api = client {
                dedupe { key { "the same" } }
                interceptHop { request -> proceed(request).also { throw Unsigned(call, "7") } }
                beforeError { error -> error.also { ids += call.id() } }
            }
            slowly()
            val errors = together(2) { shouldThrow<Unsigned> { api.get("x$it") } }
            errors.map { it.message } shouldBe List(2) { "GET https://a.test/x$it: no signature: key 7" }
            requests.size shouldBe 1
            errors.map { it.keyId } shouldBe listOf("7", "7")
            errors.map { it.callId() } shouldBe ids
        }

        simulated("newcomers do not keep a stalled exchange alive") {
            val api = client { dedupe() }
            reply(MockReply.text("").after(999.seconds), MockReply.text("up"))
            together(4) {
                delay(4.seconds * it)
                runCatching { api.get("x") }.isSuccess
            } shouldBe
                listOf(false, false, false, true)
            delay(1)
        }

        simulated("a reply is not stored for the jar that its call began with, or after its invalidation") {
            lateinit var cache: Cache
            val root = client {
                cache = cache()
                dedupe()
                rateLimiter { capacity = 1 }
            }
            val (ada, bob) = List(2) { root.extend { cookies = CookieJar.create() } }
            server = { MockReply.text("${it.headers["Cookie"]} ${times.size}").after(1.seconds) }
            val queued = together(2) { start { ada.get("$it") } }
            delay(1)
            ada.options().cookies()?.add(Url.parse("https://a.test"), "id=ada")
            queued.awaitAll()
            bob.get<String>("1") shouldBe "null 3"
            start { bob.get("x") }
            delay(500)
            cache.invalidate("https://a.test/x")
            bob.get<String>("x") shouldBe "null 5"
        }

        simulated("a read after a write does not join one from before it") {
            val api = client { dedupe() }
            reply(MockReply.text("old").after(5.seconds), MockReply.text("new"))
            val early = start { api.get("x") }
            delay(1)
            api.put("x")
            api.get<String>("x") shouldBe "new"
            early.await()
        }

        simulated("time in the limiter's queue counts for no waiter, and a shared timeout counts for the breaker") {
            val api = client {
                dedupe()
                rateLimiter {
                    capacity = 1
                    perSecond = 0.05
                }
                circuitBreaker { failureThreshold = 1 }
            }
            api.get("x")
            together(2) { api.get<String>("x") } shouldBe listOf("2", "2")
            reply(MockReply.text("").after(99.seconds))
            shouldThrow<RequestTimeoutException> { api.get("x") }
            delay(1)
            shouldThrow<CircuitOpenException> { api.get("x") }
        }

        val certificates =
            List(2) { issued().run { Tls.system().withClientPem(certificatePem(), privateKeyPkcs8Pem()) } }
        for ((what, user) in mapOf<String, OptionsScope.(Int) -> Unit>(
            "Authorization" to { header("Authorization", "$it") },
            "a secret header" to { secretHeader("X-Key", "$it") },
            "the auth plugin" to { user -> bearerAuth({ "$user" }) { tokenHeader("X-Token") } },
            "a key in the query" to { auth(Auth.apiKeyInQuery("key", "$it")) },
            "user info" to { baseUrl = "https://$it:p@a.test/" },
            "the jar" to { user ->
                cookies = CookieJar.create().apply { add(Url.parse("https://a.test"), "id=$user") }
            },
            "the client certificate" to { tls = certificates[it] },
            "hop interceptors" to { user -> interceptHop { proceed(it.withHeader("X-Signed", "$user")) } },
        )) {
            simulated("users who differ in $what never share a reply, even under a custom key") {
                val root = client {
                    cache { key { "same" } }
                    dedupe { key { "same" } }
                }
                val users = List(2) { number -> root.extend { user(number) } }
                slowly()
                repeat(2) { together(4) { users[it % 2].get<String>("x") } shouldBe listOf("1", "2", "1", "2") }
            }
        }
    })
