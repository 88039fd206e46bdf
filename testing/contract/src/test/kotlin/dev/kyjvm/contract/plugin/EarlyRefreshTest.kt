package dev.kyjvm.contract.plugin

import dev.kyjvm.KyClient
import dev.kyjvm.contract.Style
import dev.kyjvm.contract.loggedDuring
import dev.kyjvm.contract.served
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.withContext
import java.io.IOException
import java.time.Duration
import java.util.concurrent.CountDownLatch
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration.Companion.seconds

private suspend fun KyClient.sentToken() = get("x").request.headers["Authorization"]?.removePrefix("Bearer ")

private fun granted(token: String) = MockReply.json("""{"access_token":"$token","expires_in":100}""")

/** A client that got the token "first" at time 0, for 100 s. The token endpoint then answers so. */
private suspend fun World.clientWithGrant(answer: MockReply, settings: AuthScope.() -> Unit = {}): KyClient {
    val api = client { auth(Auth.clientCredentials("https://id.test/token", "app", "hunter2"), settings) }
    reply(granted("first"))
    api.sentToken() shouldBe "first"
    server = { if (it.url.host == "id.test") answer else status(200) }
    return api
}

private val World.tokenRequestSeconds get() = requests.zip(times).filter { it.first.url.host == "id.test" }.map {
    it.second /
        1000
}

/** One call a second, none of which may wait. */
private suspend fun World.callEachSecond(api: KyClient, seconds: Int, token: String) = repeat(seconds) {
    val before = now
    api.sentToken() shouldBe token
    now shouldBe before
    delay(1.seconds)
}

class EarlyRefreshTest :
    FunSpec({
        simulated("calls go on with the valid token while one refresh runs behind them") {
            val api = clientWithGrant(granted("second").after(4.5.seconds))
            callEachSecond(api, 75, "first")
            callEachSecond(api, 5, "second")
            tokenRequestSeconds shouldBe listOf(0L, 70)
        }

        simulated("refreshBeforeExpiry sets the margin of client credentials") {
            val api = clientWithGrant(granted("second")) { refreshBeforeExpiry = 10.seconds }
            callEachSecond(api, 91, "first")
            tokenRequestSeconds shouldBe listOf(0L, 90)
        }

        simulated("a failed refresh is logged, and is repeated after ever longer pauses") {
            val api = clientWithGrant(MockReply.json("""{"error":"temporarily_unavailable"}""").withStatus(400))
            val warnings = loggedDuring { callEachSecond(api, 100, "first") }.filter { "refreshed" in it }
            tokenRequestSeconds shouldBe listOf(0L, 70, 71, 73, 77, 85)
            warnings.size shouldBe 5
            warnings.first() shouldContain "temporarily_unavailable"
        }

        simulated("the pause is at least the token endpoint's Retry-After") {
            val api = clientWithGrant(status(400, "Retry-After" to "12"))
            callEachSecond(api, 100, "first")
            tokenRequestSeconds shouldBe listOf(0L, 70, 82, 94)
        }

        simulated("the pause grows to a minute, whether a refresh throws, gives null or hangs") {
            val failures = mapOf<suspend () -> String?, List<Long>>(
                suspend { throw IOException() } to listOf(1, 2, 4, 8, 16, 32, 60, 60),
                suspend { null } to listOf(1, 2, 4, 8, 16, 32, 60, 60),
                suspend { awaitCancellation() } to listOf(2, 3, 5, 9, 17, 33, 61, 61),
            )
            for ((failure, gaps) in failures) {
                val token = jwt(now / 1000 + 1000)
                val starts = mutableListOf<Long>()
                val api = client {
                    bearerAuth({ token }) {
                        refreshBeforeExpiry = 1000.seconds
                        refreshTimeout = 0.5.seconds
                        refreshWith {
                            starts += now / 1000
                            failure()
                        }
                    }
                }
                callEachSecond(api, 200, token)
                starts.zipWithNext { earlier, later -> later - earlier } shouldBe gaps
            }
        }

        simulated("once the token has expired, calls wait for a refresh, even during a pause") {
            val api = clientWithGrant(status(400, "Retry-After" to "3600"))
            callEachSecond(api, 100, "first")
            reply(granted("second").after(2.seconds), status(200))
            together(10) { api.sentToken() }.toSet() shouldBe setOf("second")
            tokenRequestSeconds shouldBe listOf(0L, 70, 100)
        }

        simulated("a 401 joins the refresh that runs in the background") {
            val api = clientWithGrant(status(200))
            server = {
                when {
                    it.url.host == "id.test" -> granted("second").after(5.seconds)
                    else -> status(if (it.headers["Authorization"] == "Bearer second") 200 else 401)
                }
            }
            delay(80.seconds)
            api.sentToken() shouldBe "second"
            tokenRequestSeconds shouldBe listOf(0L, 80)
        }

        simulated("a write that is rejected during a refresh is resent only with that refresh's token") {
            for ((storedMeanwhile, expected) in mapOf("ada's new" to 200, "bob's" to 401)) {
                val old = jwt(now / 1000 + 20)
                var stored = old
                val api = client {
                    throwHttpErrors = false
                    bearerAuth({ stored }) {
                        refreshBeforeExpiry = 30.seconds
                        refreshWith {
                            stored = storedMeanwhile
                            delay(5.seconds)
                            "ada's new"
                        }
                    }
                }
                server = { status(if (it.headers["Authorization"] == "Bearer $old") 401 else 200).after(1.seconds) }
                api.post("x").status shouldBe expected
            }
        }

        simulated("one user's failed refresh does not hold back another's") {
            val tokens = mapOf("ada" to jwt(20), "bob" to jwt(21))
            suspend fun user() = currentCoroutineContext()[CoroutineName]?.name
            val api = client {
                bearerAuth({ tokens[user()] }) {
                    refreshBeforeExpiry = 30.seconds
                    refreshWith { if (user() == "bob") "bob's new" else throw IOException() }
                }
            }
            List(4) {
                delay(1)
                withContext(CoroutineName(if (it % 2 == 0) "ada" else "bob")) { api.sentToken() }
            } shouldBe listOf(jwt(20), jwt(21), jwt(20), "bob's new")
        }

        simulated("refreshWhen delays no call with a valid JWT, and only the first with a token of unknown life") {
            fun failingSlowly(token: String) = client {
                bearerAuth({ token }) {
                    refreshWhen { true }
                    refreshWith {
                        delay(3.seconds)
                        throw IOException()
                    }
                }
            }
            callEachSecond(failingSlowly(jwt(100)), 20, jwt(100))
            val api = failingSlowly("opaque")
            api.sentToken() shouldBe "opaque"
            now shouldBe 23_000
            callEachSecond(api, 20, "opaque")
        }

        val echo = { { it: Received -> Reply.ok(it.header("Authorization").orEmpty()) } }
        for (style in Style.direct) {
            served("a refresh that blocks outlives the call that started it ($style)", echo) { root, _ ->
                val old = jwt(System.currentTimeMillis() / 1000 + 3600)
                val (gate, refreshes, used) = Triple(CountDownLatch(1), AtomicInteger(), CompletableDeferred<String>())
                val kind = Auth.bearer { old }.refreshBeforeExpiry(Duration.ofHours(2)).refreshWith {
                    refreshes.incrementAndGet()
                    gate.await()
                    "new"
                }.onRefresh(used::complete)
                val api = root.extend { auth(kind) }
                repeat(3) { style.text(api, "x") shouldBe "Bearer $old" }
                gate.countDown()
                used.await() shouldBe "new"
                refreshes.get() shouldBe 1
            }
        }
    })
