package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.RateLimitedException
import dev.kyjvm.contract.plugin.Redis
import dev.kyjvm.contract.plugin.awaitConnection
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Proxies
import dev.kyjvm.http.CacheStatus
import dev.kyjvm.plugin.redis.RedisStore
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldNotContain
import java.io.File
import java.time.Instant
import kotlin.time.Duration.Companion.seconds

/** The stored data names hosts that do not exist, so the test's server stands in for them as their proxy. */
private fun KyClient.through(server: TestServer) = extend { proxies = Proxies.of(server.origin()) }

/** Opens what WriteStored.java wrote on the jars of each release. */
class StoredByReleasesTest :
    FunSpec({
        for (release in listOf("0.1.0")) {
            val stored = File("src/test/resources/stored", release)

            fun withStoredRedis(name: String, scenario: suspend (KyClient, RedisStore, TestServer) -> Unit) =
                test(name).config(enabled = Redis().available) {
                    Redis().use { redis ->
                        redis.load(stored.resolve("redis.txt")) shouldNotContain "ERR"
                        // An index lists its entries by their time of expiry, which has passed since the release.
                        val (index, entry) = redis.keys().filter { ":cache:" in it }.sortedBy { it.length }
                        redis.cli("zadd", index, System.currentTimeMillis() + 3_600_000, entry)
                        RedisStore.connect(redis.uri).use { store ->
                            store.awaitConnection()
                            TestServer.start(Reply.ok("new")).use { scenario(ky.through(it), store, it) }
                        }
                    }
                }

            onEachEngine("a partial download of $release is continued") { client ->
                val folder = tempdir().also { stored.resolve("download").copyRecursively(it) }
                val rest = Reply.status(206).header("Content-Range", "bytes 12-22/23").body("second half")
                TestServer.start(rest).use { server ->
                    val target = folder.resolve("report.txt")
                    client.through(server)
                        .download("http://files.invalid/report.txt", target.toPath()) { resumeDownloads = true }
                        .collect {}
                    target.readText() shouldBe "first half, second half"
                    server.received().single().header("If-Range") shouldBe "\"v1\""
                    folder.list() shouldBe arrayOf("report.txt")
                }
            }

            withStoredRedis("a cache entry of $release is served whole beside a new variant, and a write removes it") {
                    client,
                    redis,
                    server,
                ->
                val api = client.extend {
                    cache { store = redis }
                    clock = clockOf { Instant.parse("2026-12-19T12:01:00Z").toEpochMilli() }
                    headers("Authorization" to "Bearer ada", "Accept-Language" to "de")
                }
                val response = api.get("http://api.invalid/me")
                response.cacheStatus() shouldBe CacheStatus.HIT
                response.text() shouldBe """{"name":"Zoë"}"""
                listOf("ETag", "Link", "Age").map(response.headers()::values) shouldBe
                    listOf(listOf("\"v1\""), listOf("<a>", "<b>"), listOf("60"))
                server.received().shouldBeEmpty()

                val inFrench = api.extend { header("Accept-Language", "fr") }
                listOf(inFrench, inFrench, api).map { it.get("http://api.invalid/me").cacheStatus() } shouldBe
                    listOf(CacheStatus.MISS, CacheStatus.HIT, CacheStatus.HIT)

                api.delete("http://api.invalid/me")
                api.get<String>("http://api.invalid/me") shouldBe "new"
            }

            withStoredRedis("a bucket and a pause of $release still hold") { client, redis, _ ->
                val api = client.extend {
                    rateLimiter {
                        store = redis
                        capacity = 2
                        perSecond = 1e-12
                        maxQueue = 0
                    }
                }
                api.post<String>("http://api.invalid/") shouldBe "new"
                shouldThrow<RateLimitedException> { api.post("http://api.invalid/") }
                val paused = shouldThrow<RateLimitedException> { api.post("http://busy.invalid/") }
                paused.retryAfter!! shouldBeGreaterThan 2000.seconds
            }
        }
    })
