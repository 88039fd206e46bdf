package dev.kyjvm.contract.plugin

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.KyException
import dev.kyjvm.contract.served
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.Request
import dev.kyjvm.interop.Ky
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.testing.Received
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.throwables.shouldThrowExactly
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.future.await
import kotlinx.coroutines.withContext
import java.io.IOException
import java.util.Base64
import java.util.concurrent.CompletableFuture
import kotlin.time.Duration.Companion.seconds

private val Request.token get() = headers["Authorization"]

private fun World.accept(token: String) {
    server = {
        if (it.token == "Bearer $token") {
            MockReply.text("in")
        } else {
            status(401).after(
                it.url.searchParam("late").let { late -> if (late == null) 1.seconds else 9.seconds },
            )
        }
    }
}

internal fun jwt(expiry: Long) =
    "h." + Base64.getUrlEncoder().withoutPadding().encodeToString("{\"exp\":$expiry}".toByteArray()) + ".s"

class AuthTest :
    FunSpec({
        simulated("each kind goes where it belongs, masked, and never over an explicit one") {
            val api = client {
                basicAuth("ü", "p:w")
                auth(Auth.apiKeyInQuery("key", "a&b"))
                bearerAuth({ "t" }) { tokenHeader("X-Token", "Token") }
                auth(Auth.bearer { null }.withTokenHeader("X-None", null))
            }
            val sent = api.get("x").request
            listOf(sent.token, sent.url.query, sent.headers["X-Token"], sent.headers["X-None"]) shouldBe
                listOf("Basic w7w6cDp3", "key=a%26b", "Token t", null)
            "$sent ${sent.headers}" shouldNotContain "Token t"
            api.get("x") { header("Authorization", "own") }.request.token shouldBe "own"
        }

        simulated("credentials go only to the base origin and to those listed") {
            suspend fun KyClient.sends(vararg urls: String) = urls.map { get(it).request.token != null }
            val urls = arrayOf("https://a.test/", "https://b.test/", "http://a.test/")
            client { bearerAuth { "t" } }.sends(*urls) shouldBe listOf(true, false, false)
            client { bearerAuth({ "t" }) { origins("https://b.test") } }.sends(*urls) shouldBe listOf(true, true, false)
            client {
                baseUrl = null
                bearerAuth({ "t" }) { origins("https://b.test") }
            }.sends(*urls) shouldBe
                listOf(false, true, false)
            client {
                baseUrl = null
                bearerAuth({ "t" }) { httpsOnly() }
            }.sends(*urls) shouldBe
                listOf(true, true, false)
            client {
                prefix = "https://b.test/v1"
                bearerAuth { "t" }
            }.sends("x") shouldBe listOf(true)
        }

        simulated("100 calls share one refresh, and a late 401 starts no second") {
            val announced = mutableListOf<String>()
            val api = client {
                bearerAuth({ "old" }) {
                    refreshWith {
                        delay(2000)
                        "new"
                    }
                    onRefresh { announced += it }
                }
            }
            accept("new")
            together(100) { api.post<String>(if (it < 50) "x" else "x?late") }.toSet() shouldBe setOf("in")
            api.get<String>("x") shouldBe "in"
            announced shouldBe listOf("new")
            requests.size shouldBe 201
        }

        simulated("there is one refresh and one resend, and none for another origin's 401") {
            var refreshes = 0
            val api = client {
                bearerAuth({ "old" }) {
                    refreshOn = setOf(403)
                    refreshWith { "t${++refreshes}" }
                }
            }
            reply(status(403))
            shouldThrow<HttpStatusException> { api.get("x") }.attempts shouldBe 1
            reply(status(302, "Location" to "https://b.test/"), status(403))
            shouldThrow<HttpStatusException> { api.get("x") }
            requests.map { it.token } shouldBe listOf("Bearer old", "Bearer t1", "Bearer t1", null)
        }

        simulated("a cancelled caller loses neither the refresh nor its token") {
            var refreshes = 0
            val api = client {
                bearerAuth({ "old" }) {
                    refreshWith {
                        delay(5000)
                        "t${++refreshes}"
                    }
                }
            }
            accept("t1")
            start { api.get("x") }.also { delay(2000) }.cancel()
            delay(5000)
            api.get<String>("x") shouldBe "in"
            requests.size shouldBe 2
        }

        simulated("a refresh that fails or hangs fails its waiters, and the next call tries again") {
            val own = IOException("mine")
            val outcomes = ArrayDeque(
                listOf<suspend () -> String?>({
                    delay(1)
                    throw own
                }, { awaitCancellation() }, { null }, { "new" }),
            )
            val api = client { bearerAuth({ "old" }) { refreshWith { outcomes.removeFirst()() } } }
            accept("new")
            together(2) { shouldThrow<IOException> { api.get("x") } shouldBeSameInstanceAs own }
            shouldThrow<KyException> { api.get("x") }.message shouldContain "refreshTimeout"
            shouldThrow<HttpStatusException> { api.get("x") }
            api.get<String>("x") shouldBe "in"
        }

        simulated("a supplier that serves several users never mixes their tokens") {
            suspend fun user() = currentCoroutineContext()[kotlinx.coroutines.CoroutineName]?.name
            val api = client {
                bearerAuth(::user) {
                    refreshWith {
                        delay(10)
                        "${user()}!"
                    }
                }
            }
            server = { if (it.token.orEmpty().endsWith("!")) MockReply.text(it.token.orEmpty()) else status(401) }
            together(4) {
                withContext(kotlinx.coroutines.CoroutineName("u${it % 2}")) { api.get<String>("x") }
            } shouldBe List(4) { "Bearer u${it % 2}!" }
        }

        simulated("a token is refreshed ahead of its expiry, even with a margin longer than its life") {
            val api = client {
                bearerAuth({ jwt(100) }) {
                    refreshBeforeExpiry = 30.seconds
                    refreshWith { jwt(now / 1000 + 20) }
                }
            }
            for (wait in listOf(69, 1, 9, 1, 1)) {
                delay(wait.seconds)
                api.get("x")
            }
            requests.map { it.token } shouldBe listOf(100L, 100, 90, 90, 100).map { "Bearer ${jwt(it)}" }
            client {
                bearerAuth({ "old" }) {
                    refreshWhen { it == "old" }
                    refreshWith { "new" }
                }
            }.get("x").request.token shouldBe "Bearer new"
        }

        simulated("a logout sends no token, and a write is not resent for another account") {
            var stored: String? = null
            val api = client {
                bearerAuth({ stored }) {
                    refreshWith { "ada" }
                    onRefresh { stored = it }
                }
            }
            accept("ada")
            api.get("x")
            stored = null
            api.get("x")
            requests.map { it.token } shouldBe listOf(null, "Bearer ada", null, "Bearer ada")
            accept("bob")
            val write = start { api.post("x") }
            delay(1)
            stored = "bob"
            write.await().exceptionOrNull().shouldBeInstanceOf<HttpStatusException>()
        }

        simulated("a failed early refresh leaves the old token in use") {
            val api = client {
                bearerAuth({ "old" }) {
                    refreshWhen { true }
                    refreshWith { throw IOException() }
                }
            }
            api.get("x").request.token shouldBe "Bearer old"
        }

        simulated("two suppliers can both use the client") {
            lateinit var api: KyClient
            api = client {
                bearerAuth({ api.get<String>("a") })
                bearerAuth({ api.get<String>("b") }) { tokenHeader("X-Csrf") }
            }
            api.get("x")
            requests.size shouldBe 5
        }

        simulated("client credentials are fetched once, and again before they expire") {
            server = { MockReply.json("{\"access_token\":\"t${times.size}\",\"expires_in\":100}").after(1.seconds) }
            val api = client {
                header("X-Team", "core")
                auth(Auth.clientCredentials("https://id.test/token", "i d", "s:s")) { tokenParam("scope", "a b") }
            }
            together(20) { api.get("x").request.token }.toSet() shouldBe setOf("Bearer t1")
            requests[0].run { listOf(token, headers["X-Team"], String(body!!.bytes())) } shouldBe
                listOf("Basic aStkOnMlM0Fz", null, "grant_type=client_credentials&scope=a+b")
            delay(70.seconds)
            api.get("x").request.token shouldBe "Bearer t1"
            delay(1.seconds)
            api.get("x").request.token shouldBe "Bearer t${requests.indexOfLast { it.url.host == "id.test" } + 1}"
            requests.count { it.url.host == "id.test" } shouldBe 2
            reply(status(400))
            shouldThrowExactly<KyException> {
                api.get("x") { auth(Auth.clientCredentials("https://id.test/token", "i", "s")) }
            }.message shouldContain
                "no token could be got: POST https://id.test/token"
        }

        val guarded = {
            { it: Received ->
                if (it.target() == "/token") {
                    Reply.ok("new")
                } else {
                    Reply.status(
                        if (it.header("Authorization") == "Bearer new") 200 else 401,
                    )
                }
            }
        }
        served("a refresh through the same client does not deadlock", guarded) { root, server ->
            lateinit var api: Ky
            val kinds = listOf(
                Auth.bearer { "old" }.refreshWith { api.post("token").blocking().text() },
                Auth.bearer { "old" }.refreshWith { api.post("token").text().join() }.refreshWhen { it == "old" },
                Auth.bearer { "old" }.refreshWithAsync {
                    CompletableFuture.runAsync {}.thenComposeAsync { api.post("token").text() }
                }.refreshWhen { it == "old" },
            )
            for (kind in kinds) {
                api = Ky.of(root).extend { it.use(kind) }
                List(20) { api.get("x").send() }.map { it.await().status }.toSet() shouldBe setOf(200)
            }
            api = Ky.of(
                root.extend {
                    bearerAuth({ "old" }) {
                        refreshWhen { it == "old" }
                        refreshWith { api.client().post<String>("token") }
                    }
                },
            )
            api.client().get("x").status shouldBe 200
            server.received().count { it.target() == "/token" } shouldBe 4
        }
    })
