package dev.kyjvm.contract.plugin

import dev.kyjvm.CallEvent
import dev.kyjvm.CallListener
import dev.kyjvm.HookKind
import dev.kyjvm.HttpStatusException
import dev.kyjvm.Interceptor
import dev.kyjvm.Key
import dev.kyjvm.Phase
import dev.kyjvm.Plugin
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Body
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.plugin.cache.Cache
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList
import java.io.IOException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionException
import kotlin.random.Random
import kotlin.time.Duration.Companion.seconds

private val PHASES = listOf(Phase.AUTH, Phase.CACHE, Phase.DEDUPE, Phase.CIRCUIT_BREAKER, Phase.RATE_LIMIT, Phase.HEDGE)

class StagesTest :
    FunSpec({
        fun MutableList<String>.noting(name: String, phase: Phase, priority: Int = 0) = plugin(name, priority) {
            interceptAttempt(phase) { request ->
                add(name)
                proceed(request)
            }
        }

        simulated("stages run by phase, then priority, then plugin name, in any order of use") {
            val ran = mutableListOf<String>()
            val places = PHASES.flatMap { listOf(it.before().before(), it.before(), it, it.after()) }
            val plugins = places.map { ran.noting("$it", it) } +
                listOf("z" to -1, "a" to 0, "b" to 0).map { (name, priority) ->
                    ran.noting(name, Phase.HEDGE.after().after(), priority)
                }
            val random = Random(15)
            repeat(5) {
                ran.clear()
                client { plugins.shuffled(random).forEach(::use) }.get("x")
                ran shouldBe plugins.map { it.name() }
            }
        }

        simulated("a stage runs for each attempt, outside redirects, and on the side of a plugin that it names") {
            val seen = mutableListOf<String>()
            val api = client {
                retry(1)
                for (phase in listOf(Phase.AUTH.after(), Phase.AUTH.before())) {
                    interceptAttempt(phase) { request ->
                        proceed(request).also { seen += "$attempt ${request.headers["X-Key"]} ${it.status}" }
                    }
                }
                use(Auth.apiKeyInHeader("X-Key", "k"))
            }
            reply(status(302, "Location" to "/y"), status(503), status(200))
            api.get("x")
            seen shouldBe listOf("1 k 503", "1 null 503", "2 k 200", "2 null 200")
        }

        simulated("a stage is replaced and removed by its name or plugin, and never with a kind of hook") {
            val api = client {
                use(Auth.apiKeyInHeader("X-Key", "k"))
                interceptAttempt(Phase.CACHE, "tag") { proceed(it.withHeader("X-Tag", "first")) }
                use(plugin("p") { interceptAttempt(Phase.CACHE) { proceed(it.withHeader("X-Plugin", "p")) } })
            }
            api.get("x") { HookKind.entries.forEach(::removeHooks) }
            api.get("x") { interceptAttempt(Phase.HEDGE, "tag") { proceed(it.withHeader("X-Other", "second")) } }
            api.get("x") {
                removeHook("tag")
                removePlugin("p")
            }
            requests.map { request -> request.headers.names().filter { it.startsWith("X-") }.sorted() } shouldBe
                listOf(listOf("X-Key", "X-Plugin", "X-Tag"), listOf("X-Key", "X-Other", "X-Plugin"), listOf("X-Key"))
        }

        simulated("a final answer is not retried, but any other answer is") {
            var answers = 0
            fun answering(isFinal: Boolean) = client {
                retry(2)
                interceptAttempt(Phase.CACHE) { request ->
                    answers++
                    val busy = Response.of(request, 503)
                    if (isFinal) finalAnswer(busy) else busy
                }
                afterResponse { Response.of(it.request, 502) }
            }
            shouldThrow<HttpStatusException> { answering(isFinal = true).get("x") }.attempts() shouldBe 1
            shouldThrow<HttpStatusException> { answering(isFinal = false).get("x") }.attempts() shouldBe 3
            answers shouldBe 4
        }

        simulated("detached work outlives its call, is buffered, and ends with its timeout or cancellation") {
            val work = mutableListOf<Deferred<Response>>()
            val api = client {
                interceptAttempt(Phase.CACHE) { request ->
                    work += proceedDetached(request)
                    Response.of(request, 200).withBody("at once")
                }
            }
            server = { MockReply.text("late").after(5.seconds) }
            api.lines("x").toList() shouldBe listOf("at once")
            api.get("x") { timeout = 1.seconds }
            api.get("x")
            now shouldBe 0
            shouldThrow<RequestTimeoutException> { work[1].await() }
            work[2].cancel()
            work[0].await().text() shouldBe "late"
            now shouldBe 5000
        }

        simulated("a stage hears of a total timeout only if its request had been sent") {
            val failures = mutableListOf<Throwable?>()
            val api = client {
                totalTimeout = 1.seconds
                rateLimiter {
                    capacity = 1
                    perSecond = 0.1
                }
                interceptAttempt(Phase.AUTH) { request ->
                    runCatching { proceed(request) }.also { failures += it.exceptionOrNull() }.getOrThrow()
                }
            }
            server = { MockReply.text("late").after(5.seconds) }
            repeat(2) { shouldThrow<RequestTimeoutException> { api.get("x") }.message shouldContain "totalTimeout" }
            failures[0].shouldBeInstanceOf<RequestTimeoutException>()
            failures[1].shouldBeInstanceOf<CancellationException>()
        }

        simulated("requests that one stage sends side by side are each cached under their own URL") {
            val api = client {
                use(Cache.create())
                interceptAttempt(Phase.AUTH.after(), onlyIf = { it.url.path == "/both" }) { request ->
                    together(2) { proceed(request.withUrl(request.url.withPath("/$it"))) }.first()
                }
            }
            server = { MockReply.text(it.url.path).after(if (it.url.path == "/0") 1.seconds else 2.seconds) }
            api.get<String>("both")
            listOf("0", "1").map { api.get<String>(it) } shouldBe listOf("/0", "/1")
            requests.size shouldBe 2
        }

        simulated("a request that a stage makes from scratch keeps the secret marks, and its JSON is written") {
            val api = client {
                use(Auth.apiKeyInHeader("X-Key", "k"))
                dedupe { methods = setOf("POST") }
                interceptAttempt(Phase.AUTH.after()) { request ->
                    proceed(Request.of("POST", request.url).withHeader("X-Key", "k").withBody(Body.json(listOf(1))))
                }
            }
            reply(status(307, "Location" to "https://b.test/"), status(200))
            api.get("x")
            requests.map { it.headers["X-Key"] } shouldBe listOf("k", null)
            requests.map { it.body?.bytes()?.decodeToString() } shouldBe listOf("[1]", "[1]")
        }

        simulated("settings and attributes are typed, layered, and belong to their key alone") {
            val cost = Key.of("cost", 1)
            val namesake = Key.of<Int>("cost")
            val spent = Key.of("spent", 0)
            val totals = mutableListOf<Int>()
            val api = client {
                retry(1)
                use(plugin("dear") { set(cost, 10) })
                interceptAttempt(Phase.RATE_LIMIT) { request ->
                    options[namesake] shouldBe null
                    setAttribute(spent, attribute(spent) + options[cost])
                    proceed(request)
                }
                afterParse<Map<*, *>> { value -> value.also { totals += attribute(spent) } }
            }
            server = { if (times.size % 2 == 1) status(503) else MockReply.json("{}") }
            val layers =
                listOf<OptionsScope.() -> Unit>({}, { set(cost, 3) }, { set(cost, null) }, { removePlugin("dear") })
            layers.forEach { api.get<Map<String, Int>>("x", it) }
            totals shouldBe listOf(20, 6, 2, 2)
        }

        simulated("a call that stop() ends with its last response tells the listeners of its success") {
            val ends = mutableListOf<Int?>()
            val api = client {
                retry(1)
                beforeRetry { stop() }
                listener(
                    object : CallListener {
                        override fun onSuccess(event: CallEvent.Success) {
                            ends += event.response().status
                        }
                    },
                )
                onFinally { ends += response?.status }
            }
            reply(status(503))
            api.get("x").status shouldBe 503
            ends shouldBe listOf(503, 503)
        }

        simulated("an answer is final only in the call that got it, and then no token is refreshed for it") {
            val closed = client { interceptAttempt(Phase.CACHE) { finalAnswer(Response.of(it, 503)) } }
            val relaying = client {
                retry(1)
                interceptHop { closed.get("y") { throwHttpErrors = false } }
            }
            shouldThrow<HttpStatusException> { relaying.get("x") }.attempts() shouldBe 2

            var refreshes = 0
            val refusing = client {
                use(Auth.apiKeyInHeader("X-Key", "old").refreshWith { "new ${++refreshes}" })
                interceptAttempt(Phase.CACHE) { finalAnswer(Response.of(it, 401)) }
            }
            shouldThrow<HttpStatusException> { refusing.get("x") }.status() shouldBe 401
            refreshes shouldBe 0
        }

        simulated("the error of detached work becomes that of the call whose stage waits for it") {
            val api = client {
                retry(1)
                interceptAttempt(Phase.CACHE) { proceedDetached(it).await() }
                mapErrors { IllegalStateException("${it.javaClass.simpleName} ${it.attempts()}") }
            }
            reply(broken)
            shouldThrow<IllegalStateException> { api.get("x") }.message shouldBe "NetworkException 2"
        }

        simulated("a hook's CompletionException passes the breaker and the hedge unchanged") {
            val own = CompletionException(IOException("joined"))
            val api = client {
                circuitBreaker()
                hedge(1.seconds)
                interceptHop { throw own }
            }
            runCatching { api.get("x") }.exceptionOrNull() shouldBeSameInstanceAs own
        }

        simulated("a request that a stage starts after its answer is not sent") {
            val answer = CompletableFuture<Response>()
            val stage = Interceptor.Async { request, chain ->
                chain.proceedAsync(request).exceptionallyCompose { chain.proceedAsync(request) }
                answer
            }
            val api = client { use(Plugin.of("racing") { it.interceptAttemptAsync(Phase.HEDGE, stage) }) }
            reply(status(200).after(5.seconds))
            val call = start { api.get("x").status }
            delay(1000)
            answer.complete(Response.of(requests.single(), 203))
            call.await().getOrThrow() shouldBe 203
            now shouldBe 1000
            requests.size shouldBe 1
        }

        simulated("under dedupe, a stage's own time counts for no waiter's timeout") {
            val api = client {
                timeout = 1.seconds
                dedupe()
                interceptAttempt(Phase.DEDUPE.after()) { request -> proceed(request).also { delay(5000) } }
            }
            reply(MockReply.text("ok").after(0.5.seconds))
            together(2) { api.get<String>("x") } shouldBe listOf("ok", "ok")
        }

        simulated("a stage between the cache and dedupe may proceed twice at once") {
            val api = client {
                use(Cache.create())
                dedupe()
                interceptAttempt(Phase.CACHE.after()) { request -> together(2) { proceed(request) }.first() }
            }
            reply(MockReply.text("ok").after(1.seconds))
            repeat(2) { api.get<String>("x") shouldBe "ok" }
            requests.size shouldBe 1
        }

        simulated("a stage that proceeds again beside its open stream does not wait for its own place in flight") {
            val api = client {
                rateLimiter { maxInFlight = 1 }
                interceptAttempt(Phase.CACHE) { request -> proceed(request).also { proceed(request) } }
            }
            repeat(2) { api.lines("x").toList() shouldBe listOf("${2 * it + 1}") }
            now shouldBe 0
        }
    })
