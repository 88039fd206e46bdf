package dev.kyjvm.contract.plugin

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.RateLimitedException
import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.redis.RedisStore
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration.Companion.seconds

class RedisTest :
    FunSpec({
        fun withRedis(name: String, scenario: suspend (Redis, List<RedisStore>, (RedisStore) -> KyClient) -> Unit) =
            test(name).config(enabled = Redis().available) {
                Redis().use { redis ->
                    val stores = List(2) { RedisStore.connect(redis.uri).apply { awaitConnection() } }
                    val count = AtomicInteger()
                    TestServer.start {
                        if (it.target() == "/stop") {
                            Reply.status(429).header("Retry-After", "500")
                        } else {
                            Reply.ok(
                                "${count.incrementAndGet()}",
                            )
                        }
                    }.use { server ->
                        scenario(redis, stores) { shared ->
                            ky.create {
                                baseUrl = server.origin()
                                cache {
                                    store = shared
                                    ttl = 600.seconds
                                }
                                rateLimiter {
                                    store = shared
                                    capacity = 6
                                    perSecond = 0.001
                                    maxQueue = 0
                                }
                            }
                        }
                    }
                    stores.forEach(RedisStore::close)
                }
            }

        withRedis("two clients keep one limit") { _, stores, client ->
            val clients = stores.map(client)
            List(12) { runCatching { clients[it % 2].post("x") }.exceptionOrNull() is RateLimitedException } shouldBe
                List(12) { it >= 6 }
        }

        withRedis("a pause holds for both clients") { _, stores, client ->
            shouldThrow<HttpStatusException> { client(stores[0]).post("stop") }
            shouldThrow<RateLimitedException> { client(stores[1]).post("x") }.retryAfter!! shouldBeGreaterThan
                400.seconds
        }

        withRedis("two clients share a cache, whose keys hold no secret") { redis, stores, client ->
            val (one, two) = stores.map { client(it).extend { header("Authorization", "hunter2") } }
            listOf(one, two, client(stores[1])).map { it.get<String>("x?key=hunter2") } shouldBe listOf("1", "1", "2")
            redis.keys().toString().also { it shouldContain "ky:v1:cache:" } shouldNotContain "hunter2"
            two.delete("x?key=hunter2")
            one.get<String>("x?key=hunter2") shouldBe "4"
        }

        withRedis(
            "without Redis the cache misses and the local bucket serves, until it is back",
        ) { redis, stores, client ->
            val api = client(stores[0])
            redis.close()
            List(6) { api.get<String>("x") } shouldBe List(6) { "${it + 1}" }
            shouldThrow<RateLimitedException> { api.get("x") }
            Redis(chosenPort = redis.port).use { again ->
                again.port
                stores[0].awaitConnection()
                List(2) { api.get<String>("x") } shouldBe listOf("7", "7")
            }
        }
    })
