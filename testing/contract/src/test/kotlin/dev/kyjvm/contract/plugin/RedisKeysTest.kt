package dev.kyjvm.contract.plugin

import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.redis.RedisStore
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.ints.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.coroutineScope
import java.time.Duration

private const val INVALIDATE_OF_0_1_0 =
    "for _, key in ipairs(redis.call('ZRANGE', KEYS[1], 0, -1)) do redis.call('DEL', key) end " +
        "return redis.call('DEL', KEYS[1])"

private fun Redis.key(ending: String) = keys().single { it.endsWith(ending) }

/** What the cache keeps in Redis, and what follows when Redis or an older release removes some of it. */
class RedisKeysTest :
    FunSpec({
        fun withRedis(
            name: String,
            vararg settings: String,
            scenario: suspend CoroutineScope.(Redis, RedisStore, VersionServer) -> Unit,
        ) = test(name).config(enabled = Redis().available) {
            Redis(*settings).use { redis ->
                RedisStore.connect(redis.uri).use { store ->
                    store.awaitConnection()
                    VersionServer().use { coroutineScope { scenario(redis, store, it) } }
                }
            }
        }

        for (policy in listOf("volatile-lru", "allkeys-lru", "allkeys-lfu", "allkeys-random", "volatile-ttl")) {
            withRedis("under $policy, no entry outlives an invalidation", "maxmemory 3mb", "maxmemory-policy $policy") {
                    redis,
                    store,
                    _,
                ->
                fun entry(resource: Int) = store.get("$resource", "v").toCompletableFuture().join()
                val resources = 0..<400
                for (resource in resources) {
                    store.put("$resource", "v", ByteArray(20_000), Duration.ofHours(1)).toCompletableFuture().join()
                    entry(resource % 10)
                }
                redis.cli("info", "stats").substringAfter("evicted_keys:").lines()[0].toInt() shouldBeGreaterThan 100
                resources.count { entry(it).isPresent } shouldBeGreaterThan 0
                resources.forEach { store.invalidate("$it").toCompletableFuture().join() }
                resources.filter { entry(it).isPresent }.shouldBeEmpty()
            }
        }

        withRedis("a hit counts as a use of the index", "maxmemory-policy allkeys-lfu", "lfu-log-factor 0") {
                redis,
                store,
                server,
            ->
            fun uses() = redis.cli("object", "freq", redis.key(":index")).toInt()
            val api = server.machine(store).apply { look() }
            val before = uses()
            repeat(10) { api.look() shouldBe "v1 HIT" }
            uses() shouldBeGreaterThan before + 5
        }

        withRedis("an entry whose index was evicted is a miss, also once there is a new index") {
                redis,
                store,
                server,
            ->
            val api = server.machine(store).apply { look() }
            redis.cli("del", redis.key(":index"))
            api.put("x")
            api.look { header("Authorization", "ada") }
            api.look() shouldBe "v2 MISS"
        }

        withRedis("a reply is not stored if its index was evicted on its way") { redis, store, server ->
            val (one, two) = List(2) { server.machine(store) }
            val slow = server.hold(this) { one.look() }
            redis.cli("del", redis.key(":index"))
            two.put("x")
            val later = server.hold(this) { two.look() }
            slow()
            one.look() shouldBe "v2 MISS"
            later()
        }

        withRedis("a refresh whose reservation was evicted leaves no outdated entry") { redis, store, server ->
            val api = server.machine(store).apply { look() }
            server.version.incrementAndGet()
            val slow = server.hold(this) { api.refresh() }
            redis.cli("del", redis.key(":reserved"))
            slow()
            api.look() shouldBe "v2 MISS"
        }

        withRedis("a call leaves its entry and index, or no key at all") { redis, store, server ->
            val api = server.machine(store)
            api.look("private")
            until { redis.keys().isEmpty() }
            api.look()
            redis.keys() shouldHaveSize 2
            redis.cli("zcard", redis.key(":index")) shouldBe "1"
            redis.keys().forEach { redis.cli("ttl", it).toInt() shouldBeGreaterThan 3600 }
        }

        withRedis("a write on release 0.1.0 drops the entry, and stops a reply on its way") { redis, store, server ->
            val api = server.machine(store).apply { look() }
            val slow = server.hold(this) { api.refresh() }
            server.version.incrementAndGet()
            redis.cli("eval", INVALIDATE_OF_0_1_0, 1, redis.key(":index"))
            slow()
            redis.keys().shouldBeEmpty()
            api.look() shouldBe "v2 MISS"
        }
    })
