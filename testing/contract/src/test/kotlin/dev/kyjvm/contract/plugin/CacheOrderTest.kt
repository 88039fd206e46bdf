package dev.kyjvm.contract.plugin

import dev.kyjvm.CacheMode
import dev.kyjvm.KyClient
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.plugin.cache.CacheStore
import dev.kyjvm.plugin.redis.RedisStore
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.lettuce.core.cluster.RedisClusterClient
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import java.time.Clock
import java.time.Duration
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionStage
import kotlin.time.Duration.Companion.seconds

/** Has the three methods that release 0.1.0 knew, and no other. */
private open class PlainStore(private val inner: CacheStore = CacheStore.inMemory(100, 1_000_000)) : CacheStore {
    override fun get(resource: String, variant: String) = inner.get(resource, variant)

    override fun put(resource: String, variant: String, entry: ByteArray, retention: Duration): CompletionStage<*> =
        inner.put(resource, variant, entry, retention)

    override fun invalidate(resource: String) = inner.invalidate(resource)
}

private class Fleet(scope: CoroutineScope, val server: VersionServer, val one: KyClient, val two: KyClient) :
    CoroutineScope by scope {
    suspend fun held(call: suspend () -> String) = server.hold(this, call)
}

private fun lasting(text: String) = MockReply.text(text).withHeader("Cache-Control", "max-age=3600")

class CacheOrderTest :
    FunSpec({
        val redis = autoClose(Redis())
        val cluster = autoClose(RedisCluster())
        val ownStore = "a store written for 0.1.0"
        val stores = mapOf<String, suspend (suspend (CacheStore, CacheStore) -> Unit) -> Unit>(
            "memory" to { use -> CacheStore.inMemory(100, 1_000_000).let { use(it, it) } },
            "disk" to
                { use -> tempdir().toPath().let { use(CacheStore.onDisk(it, 99_000), CacheStore.onDisk(it, 99_000)) } },
            ownStore to { use -> PlainStore().let { use(it, it) } },
            "Redis" to { use ->
                redis.cli("flushall")
                RedisStore.connect(redis.uri).use { one ->
                    RedisStore.connect(redis.uri).use { two ->
                        listOf(one, two).forEach { it.awaitConnection() }
                        use(one, two)
                    }
                }
            },
            "a Redis cluster" to { use ->
                if (cluster.nodes.isEmpty()) cluster.start()
                cluster.nodes.forEach { it.cli("flushall") }
                RedisClusterClient.create(cluster.nodes[0].uri).use { client ->
                    RedisStore.of(client).use { store ->
                        store.awaitConnection()
                        use(store, store)
                    }
                }
            },
        )

        fun inEachStore(name: String, except: String? = null, scenario: suspend Fleet.() -> Unit) {
            for ((kind, open) in stores.filterKeys { it != except }) {
                test("$name: $kind").config(enabled = "Redis" !in kind || redis.available) {
                    open { one, two ->
                        VersionServer().use { server ->
                            coroutineScope { Fleet(this, server, server.machine(one), server.machine(two)).scenario() }
                        }
                    }
                }
            }
        }

        inEachStore("a slow reply does not replace that of a later request, from either machine") {
            for ((url, other) in mapOf("x" to one, "y" to two)) {
                val slow = held { one.look(url) }
                val newer = server.version.incrementAndGet()
                other.look(url) shouldBe "v$newer MISS"
                slow() shouldBe "v${newer - 1} MISS"
                listOf(one.look(url), two.look(url)) shouldBe List(2) { "v$newer HIT" }
            }
        }

        suspend fun Fleet.findGoneMeanwhile(other: KyClient) {
            val slow = held { one.look() }
            server.isGone = true
            other.look { throwHttpErrors = false }
            slow() shouldBe "v1 MISS"
            one.look { throwHttpErrors = false } shouldBe " MISS"
        }

        inEachStore("a slow reply is not stored after a later 404") { findGoneMeanwhile(one) }

        inEachStore("nor after another machine's 404", except = ownStore) { findGoneMeanwhile(two) }

        inEachStore("the reply to a later request replaces one that was stored while it was on its way") {
            val first = held { one.look() }
            server.version.incrementAndGet()
            val second = held { two.look() }
            first()
            two.look() shouldBe "v1 HIT"
            second()
            one.look() shouldBe "v2 HIT"
        }

        inEachStore("the order does not depend on the machines' clocks", except = ownStore) {
            val ahead = one.extend { clock = Clock.offset(Clock.systemUTC(), Duration.ofMinutes(5)) }
            val slow = held { ahead.look() }
            server.version.incrementAndGet()
            two.look()
            slow()
            two.look() shouldBe "v2 HIT"
        }

        inEachStore("an entry from a machine whose clock is ahead can be replaced") {
            one.extend { clock = Clock.offset(Clock.systemUTC(), Duration.ofMinutes(5)) }.look()
            server.version.incrementAndGet()
            two.refresh()
            two.look() shouldBe "v2 HIT"
        }

        inEachStore("a reply from before this machine's write is not stored") {
            val slow = held { one.look() }
            one.put("x")
            slow()
            two.look() shouldBe "v2 MISS"
        }

        inEachStore("a reply from before another machine's write is not stored", except = ownStore) {
            val slow = held { one.look() }
            two.put("x")
            val later = held { two.look() }
            slow()
            one.get("x") {
                cacheMode = CacheMode.ONLY_IF_CACHED
                throwHttpErrors = false
            }.status shouldBe 504
            later()
            one.look() shouldBe "v2 HIT"
        }

        inEachStore("another user's later reply does not keep this user's from being stored") {
            val slow = held { one.look { header("Authorization", "ada") } }
            two.look { header("Authorization", "bob") }
            slow()
            two.look { header("Authorization", "ada") } shouldBe "v1 HIT"
        }

        suspend fun KyClient.inLanguage(language: String, mode: CacheMode = CacheMode.DEFAULT) = look("varied") {
            header("Accept-Language", language)
            cacheMode = mode
        }
        val languages = listOf("de", "fr", "it")

        inEachStore("the variants of a URL are held at once, and a write drops them all") {
            languages.map { one.inLanguage(it) } shouldBe languages.map { "v1$it MISS" }
            languages.map { two.inLanguage(it) } shouldBe languages.map { "v1$it HIT" }
            two.put("varied")
            languages.map { one.inLanguage(it) } shouldBe languages.map { "v2$it MISS" }
        }

        inEachStore("a new reply for one variant leaves the others") {
            languages.forEach { one.inLanguage(it) }
            server.version.incrementAndGet()
            for (language in listOf("de", "fr", "de")) {
                delay(2)
                two.inLanguage(language, CacheMode.REFRESH)
            }
            languages.map { one.inLanguage(it) } shouldBe listOf("v2de HIT", "v2fr HIT", "v1it HIT")
        }

        inEachStore("a slow reply for a variant does not replace that of a later request") {
            val first = held { one.inLanguage("de") }
            val beforeAnyEntry = held { two.inLanguage("fr") }
            first()
            val slow = held { two.inLanguage("fr") }
            server.version.incrementAndGet()
            one.inLanguage("fr")
            beforeAnyEntry()
            slow()
            listOf("de", "fr").map { two.inLanguage(it) } shouldBe listOf("v1de HIT", "v2fr HIT")
        }

        simulated("an old variant does not come back after a newer one has been the URL's first entry") {
            val api = client { cache() }
            fun varied(text: String) = lasting(text).withHeader("Vary", "Accept-Language")
            val gone = status(200, "Cache-Control" to "no-store")
            reply(varied("de"), varied("old"), gone, varied("new"), gone, varied("de"), varied("newest"))
            for (language in listOf("de", "fr", "de", "fr", "fr", "de")) {
                api.inLanguage(language, CacheMode.REFRESH)
                delay(1.seconds)
            }
            api.inLanguage("fr") shouldBe "newest MISS"
        }

        simulated("a 304 for the first variant leaves the others") {
            val api = client { cache() }
            fun varied(life: Int) = status(200, "Cache-Control" to "max-age=$life", "Vary" to "Accept-Language")
            reply(varied(1).withHeader("ETag", "\"1\""), varied(60), status(304))
            listOf("de", "fr").forEach { api.inLanguage(it) }
            delay(5.seconds)
            listOf("de", "fr").map { api.inLanguage(it) } shouldBe listOf(" REVALIDATED", " HIT")
        }

        simulated("a header that differs in every call fills a bounded number of places") {
            val places = HashSet<String>()
            val api = client {
                cache {
                    store = object : PlainStore() {
                        override fun put(resource: String, variant: String, entry: ByteArray, retention: Duration) =
                            super.put(resource, variant, entry, retention).also { places += variant }
                    }
                }
            }
            repeat(500) { api.look { header("X-Nonce", "$it") } shouldBe "${it + 1} MISS" }
            (places.size in 400..499) shouldBe true
        }

        simulated("writes to 2,000 other URLs leave a reply that is on its way alone") {
            val api = client { cache() }
            reply(lasting("old"), lasting("new").after(2.seconds), status(204))
            api.look()
            val refreshing = start { api.refresh() }
            delay(1.seconds)
            repeat(2000) { api.put("other/$it") }
            refreshing.await()
            api.look() shouldBe "new HIT"
        }

        simulated("a revalidation in the background does not undo a later refresh") {
            val api = client { cache { staleWhileRevalidate = 60.seconds } }
            reply(
                MockReply.text("old").withHeader("ETag", "\"1\""),
                status(304, "Cache-Control" to "max-age=3600").after(5.seconds),
                lasting("new"),
            )
            api.look()
            delay(20.seconds)
            api.look() shouldBe "old STALE"
            delay(1.seconds)
            api.refresh()
            delay(9.seconds)
            api.look() shouldBe "new HIT"
        }

        simulated("a call that joins an earlier exchange stores its reply as the older one") {
            val api = client {
                cache()
                dedupe()
            }
            reply(lasting("old").after(5.seconds), lasting("new").after(2.seconds))
            val first = start { api.look() }
            delay(1.seconds)
            start { api.look { header("X-Apart", "1") } }
            delay(1.seconds)
            val joiner = start { api.look() }
            delay(500)
            first.cancelAndJoin()
            joiner.await().getOrThrow() shouldBe "old MISS"
            api.look() shouldBe "new HIT"
        }

        simulated("a shared reply is stored though the call that began the exchange has left") {
            val api = client {
                cache()
                dedupe()
            }
            reply(lasting("one").after(5.seconds))
            val first = start { api.look() }
            delay(1.seconds)
            val joiner = start { api.look() }
            delay(1.seconds)
            first.cancelAndJoin()
            joiner.await()
            api.look() shouldBe "one HIT"
            requests.size shouldBe 1
        }

        simulated("an older copy from a cache on the way replaces nothing, but a server's slow clock is no hindrance") {
            val api = client { cache() }
            delay(100.seconds)
            val earlier = "Thu, 01 Jan 1970 00:00:40 GMT"
            reply(
                lasting("new").withHeader("Date", "Thu, 01 Jan 1970 00:01:40 GMT"),
                lasting("copy").withHeader("Date", earlier).withHeader("Age", "60"),
                lasting("newest").withHeader("Date", earlier),
            )
            api.look()
            listOf(api.refresh(), api.look()) shouldBe listOf("copy MISS", "new HIT")
            listOf(api.refresh(), api.look()) shouldBe listOf("newest MISS", "newest HIT")
        }

        simulated("a put that a store applies after an invalidation is invalidated again") {
            val gate = CompletableFuture<Unit>()
            val api = client {
                cache {
                    store = object : PlainStore() {
                        override fun put(resource: String, variant: String, entry: ByteArray, retention: Duration) =
                            gate.thenCompose { super.put(resource, variant, entry, retention) }
                    }
                }
            }
            val reading = start { api.look() }
            delay(1)
            api.put("x")
            gate.complete(Unit)
            reading.await()
            api.look() shouldBe "3 MISS"
        }

        simulated("a store that wraps another by delegation still sees each put") {
            val inner = CacheStore.inMemory(9, 9000)
            var puts = 0
            val api = client {
                cache {
                    store = object : CacheStore by inner {
                        override fun put(resource: String, variant: String, entry: ByteArray, retention: Duration) =
                            inner.put(resource, variant, entry, retention).also { puts++ }
                    }
                }
            }
            List(2) { api.look() } shouldBe listOf("1 MISS", "1 HIT")
            puts shouldBe 1
        }

        simulated("each reservation ends in one put or one release, however its call ends") {
            val ends = mutableListOf<String>()
            val api = client {
                cache {
                    store = object : PlainStore() {
                        override fun reserve(resource: String, variant: String) =
                            CompletableFuture.completedFuture<CacheStore.Reservation>(
                                object : CacheStore.Reservation {
                                    override fun put(entry: ByteArray, retention: Duration) =
                                        CompletableFuture.completedFuture(ends.add("put"))

                                    override fun release() {
                                        ends += "release"
                                    }
                                },
                            )
                    }
                }
                dedupe()
            }
            reply(lasting(""), status(404), broken, lasting("").after(5.seconds))
            repeat(3) { runCatching { api.look() } }
            start { api.look() }.also { delay(1.seconds) }.cancelAndJoin()
            together(2) { api.look() }
            ends shouldBe listOf("put", "put", "release", "release", "release", "put")
        }
    })
