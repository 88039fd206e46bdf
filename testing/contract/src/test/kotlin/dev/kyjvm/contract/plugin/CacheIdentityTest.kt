package dev.kyjvm.contract.plugin

import dev.kyjvm.Interceptor
import dev.kyjvm.Key
import dev.kyjvm.Phase
import dev.kyjvm.Plugin
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Engine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.plugin.auth.Auth
import dev.kyjvm.plugin.cache.Cache
import dev.kyjvm.plugin.cache.CacheStore
import dev.kyjvm.spi.CacheIdentity
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlin.time.Duration.Companion.seconds

private val TENANT = Key.of<String>("tenant")

private enum class Staff { DEFAULT }

private enum class Customer { DEFAULT }

/** Each client stands for a process of its own, with which only the store is shared. */
class CacheIdentityTest :
    FunSpec({
        fun World.process(store: CacheStore, options: OptionsScope.() -> Unit) = client {
            use(Cache.create { it.store(store) })
            options()
        }

        fun World.engineOf(identity: CacheIdentity?): Engine = object : Engine by mock {
            override fun cacheIdentity() = identity
        }

        val signers = mapOf<String, OptionsScope.(World, CacheIdentity?) -> Unit>(
            "an engine" to { world, identity -> engine = world.engineOf(identity) },
            "a stage after the cache" to { _, identity ->
                interceptAttempt(Phase.CACHE.after(), cacheIdentity = identity) { proceed(it) }
            },
            "a hop interceptor" to { _, identity ->
                if (identity == null) interceptHop { proceed(it) } else interceptHop(identity) { proceed(it) }
            },
            "a Java interceptor" to { _, identity ->
                val passing = Interceptor.Async { request, chain -> chain.proceedAsync(request) }
                val stage = identity?.let(passing::withCacheIdentity) ?: passing
                use(Plugin.of("java") { it.interceptAttemptAsync(Phase.HEDGE, stage) })
            },
        )
        for ((what, add) in signers) {
            simulated("$what shares entries with another process only by an equal identity") {
                val store = CacheStore.inMemory(100, 100_000)
                suspend fun ask(identity: CacheIdentity?) =
                    process(store) { add(this@simulated, identity) }.get<String>("x")
                process(store) {}.get<String>("x") shouldBe "1"
                ask(CacheIdentity.NEUTRAL) shouldBe "1"
                listOf("ann", "bob", "ann").map { ask(CacheIdentity.of(it)) } shouldBe listOf("2", "3", "2")
                listOf(ask(null), ask(null)) shouldBe listOf("4", "5")
            }
        }

        simulated("a stage that signs for the tenant of a setting never shares a reply between tenants") {
            val api = client {
                use(Cache.create())
                dedupe()
                interceptAttempt(Phase.HEDGE.after(), cacheIdentity = CacheIdentity.of("signer")) { request ->
                    proceed(request.withHeader("Authorization", "${options[TENANT]}"))
                }
            }
            server = { MockReply.text("${it.headers["Authorization"]}").after(1.seconds) }
            val tenants = listOf("a", "b", null, "a")
            repeat(2) {
                together(4) { api.get<String>("x") { set(TENANT, tenants[it]) } } shouldBe tenants.map { "$it" }
            }
            requests.size shouldBe 3
        }

        simulated("the fingerprint follows the credentials, hides them, and is refused before they are added") {
            val prints = mutableListOf<String>()
            fun askingAt(phase: Phase, token: String) = client {
                use(Auth.apiKeyInHeader("X-Key", token))
                interceptAttempt(phase) { request ->
                    prints += credentialsFingerprint(request)
                    proceed(request)
                }
            }
            for (token in listOf("secret-1", "secret-2", "secret-1")) {
                askingAt(Phase.AUTH.after(), token).get("x${prints.size}")
            }
            prints.map(prints::indexOf) shouldBe listOf(0, 1, 0)
            prints.joinToString() shouldNotContain "secret"
            shouldThrow<IllegalStateException> { askingAt(Phase.AUTH.before(), "t").get("x") }
                .message shouldContain "Phase.AUTH.after()"
        }

        test("an identity needs a name, and does not show it") {
            shouldThrow<IllegalArgumentException> { CacheIdentity.of("") }.message shouldContain "NEUTRAL"
            CacheIdentity.of("api-key-7").toString() shouldNotContain "api-key"
        }

        val (user, team) = List(2) { Key.of<String>("id") }
        val callers = mapOf<String, List<OptionsScope.() -> Unit>>(
            "keys of one name" to listOf({ set(user, "1") }, { set(team, "1") }),
            "values of one text" to
                listOf(Staff.DEFAULT, Customer.DEFAULT, "DEFAULT", 1, "1").map { { context("as", it) } },
            "an ordinary header" to listOf("ann", "bob").map { { header("X-Tenant", it) } },
        )
        for ((what, options) in callers) {
            simulated("a signer at the cache's own phase keeps callers apart who differ in $what") {
                val api = client {
                    interceptAttempt(Phase.CACHE, cacheIdentity = CacheIdentity.of("signer")) { proceed(it) }
                    use(Cache.create())
                }
                server = { MockReply.text("${times.size}").withAddedHeader("Cache-Control", "max-age=60") }
                for ((index, caller) in options.withIndex()) {
                    repeat(2) { api.get<String>("x", caller) shouldBe "${index + 1}" }
                }
            }
        }
    })
