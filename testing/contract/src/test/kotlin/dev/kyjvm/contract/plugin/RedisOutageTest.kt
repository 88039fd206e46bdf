package dev.kyjvm.contract.plugin

import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.redis.RedisStore
import dev.kyjvm.testing.Relay
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.ints.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.lettuce.core.ClientOptions
import io.lettuce.core.RedisChannelHandler
import io.lettuce.core.RedisClient
import io.lettuce.core.RedisConnectionStateListener
import io.lettuce.core.protocol.ProtocolVersion
import java.net.InetAddress
import java.net.ServerSocket
import java.time.Duration
import java.util.concurrent.atomic.AtomicInteger

private fun Redis.behindRelay() = Relay(InetAddress.getByName("127.0.0.1"), port)

private val Relay.uri get() = "redis://127.0.0.1:${port()}"

private fun RedisStore.failsAtOnce() = listOf(
    get("a", "b"),
    reserve("a", "b"),
    put("a", "b", ByteArray(1), Duration.ofSeconds(1)),
    invalidate("a"),
    take("a", 1, 1.0),
    pause("a", Duration.ofSeconds(1)),
).all { it.toCompletableFuture().isCompletedExceptionally }

private class Outage(val redis: Redis, val log: RedisLog, val server: VersionServer) {
    suspend fun connected(store: RedisStore, scenario: suspend (RedisStore) -> Unit) = store.use {
        store.awaitConnection()
        log.clear()
        scenario(store)
    }

    suspend fun connected(uri: String = redis.uri, scenario: suspend (RedisStore) -> Unit) =
        connected(RedisStore.connect(uri, log.prefix), scenario)

    /** Waits until the store has tried twice more. Each look at the count is a connection too. */
    suspend fun awaitAttempts(vararg login: String) {
        fun count() =
            redis.cli(*login, "info", "stats").substringAfter("total_connections_received:").lines()[0].toInt()
        var expected = count() + 2
        until { count() >= ++expected }
    }
}

class RedisOutageTest :
    FunSpec({
        fun outage(name: String, vararg settings: String, scenario: suspend Outage.() -> Unit) =
            test(name).config(enabled = Redis().available) {
                Redis(*settings).use { redis ->
                    RedisLog().use { log -> VersionServer().use { Outage(redis, log, it).scenario() } }
                }
            }

        for (isOwnClient in listOf(false, true)) {
            val through = if (isOwnClient) "the user's client" else "a URI"
            outage("a silent Redis is rested, reported once and reconnected, and misses no write: through $through") {
                redis.behindRelay().use { relay ->
                    RedisClient.create(relay.uri).use { client ->
                        val opened =
                            if (isOwnClient) {
                                RedisStore.of(
                                    client,
                                    log.prefix,
                                )
                            } else {
                                RedisStore.connect(relay.uri, log.prefix)
                            }
                        connected(opened) { store ->
                            val api = server.machine(store)
                            listOf("x", "y", "kept").forEach { api.look(it) }
                            val before = relay.connectionsAccepted()
                            relay.startOutage()
                            api.put("x")
                            until { log.warnings.isNotEmpty() }
                            store.failsAtOnce() shouldBe true
                            api.put("y")
                            until { relay.connectionsAccepted() > before }
                            // Nor does a call wait for the handshake that is now stalled.
                            store.failsAtOnce() shouldBe true
                            api.look("kept") shouldBe "v3 MISS"

                            relay.endOutage()
                            store.awaitConnection()
                            listOf("x", "y", "kept").map { api.look(it) } shouldBe
                                listOf("v3 MISS", "v3 MISS", "v1 HIT")
                            log.warnings.single() shouldContain "no answer within 1000 ms"
                            log.notices.single() shouldContain "in use again"
                        }
                    }
                }
            }
        }

        outage("an invalidation that Redis refuses is repeated before an entry is served") {
            connected(RedisStore.connect(redis.uri, log.prefix)) { store ->
                val api = server.machine(store)
                api.look() shouldBe "v1 MISS"
                redis.cli("acl", "setuser", "default", "-@write")
                api.put("x")
                redis.cli("acl", "setuser", "default", "+@all")
                store.awaitConnection()
                api.look() shouldBe "v2 MISS"
                log.warnings.single() shouldContain "out of use"
            }
        }

        outage("a Redis that is silent from the start is reported after a second attempt") {
            redis.behindRelay().use { relay ->
                relay.startOutage()
                RedisStore.connect(relay.uri, log.prefix).use { store ->
                    until { log.warnings.isNotEmpty() }
                    relay.connectionsAccepted() shouldBeGreaterThan 1
                    store.failsAtOnce() shouldBe true
                    relay.endOutage()
                    store.awaitConnection()
                    log.warnings.single() shouldContain "no answer"
                }
            }
        }

        outage("a wrong password is reported once, and is not in the log", "requirepass right") {
            RedisStore.connect("redis://:hunter2@127.0.0.1:${redis.port}", log.prefix).use { store ->
                val api = server.machine(store)
                until { log.warnings.isNotEmpty() }
                awaitAttempts("--no-auth-warning", "-a", "right")
                List(3) { api.look() }.toSet() shouldBe setOf("v1 MISS")
                log.warnings.single() shouldContain Regex("WRONGPASS|wrong password")
                log.warnings.single() shouldNotContain "hunter2"

                redis.cli("--no-auth-warning", "-a", "right", "config", "set", "requirepass", "hunter2")
                store.awaitConnection()
                List(2) { api.look() } shouldBe listOf("v1 MISS", "v1 HIT")
            }
        }

        outage(
            "a server that quotes a command it does not know gets no password into the log",
            "rename-command HELLO \"\"",
        ) {
            RedisClient.create("redis://:hunter2@127.0.0.1:${redis.port}").use { client ->
                client.options = ClientOptions.builder().protocolVersion(ProtocolVersion.RESP3).build()
                RedisStore.of(client, log.prefix).use {
                    until { log.warnings.isNotEmpty() }
                    log.warnings.single() shouldContain Regex("unknown command|wrong password")
                    log.warnings.single() shouldNotContain "hunter2"
                }
            }
        }

        outage("a demoted primary serves nothing, and each such outage has one warning") {
            connected { store ->
                val api = server.machine(store)
                ServerSocket(0, 9, InetAddress.getLoopbackAddress()).use { newPrimary ->
                    for (round in 1..2) {
                        api.look() shouldBe "v$round MISS"
                        redis.cli("replicaof", "127.0.0.1", newPrimary.localPort)
                        api.look() shouldBe "v$round MISS"
                        api.put("x")
                        awaitAttempts()
                        store.failsAtOnce() shouldBe true
                        log.warnings shouldHaveSize round
                        log.warnings.last() shouldContain "READONLY"
                        redis.cli("replicaof", "no", "one")
                        store.awaitConnection()
                    }
                }
                api.look() shouldBe "v3 MISS"
            }
        }

        outage("a Redis that has stopped is reported once") {
            connected { store ->
                redis.close()
                val api = server.machine(store)
                until { api.look() == "v1 MISS" && log.warnings.isNotEmpty() }
                Redis(chosenPort = redis.port).use { again ->
                    again.port
                    store.awaitConnection()
                    log.warnings shouldHaveSize 1
                }
            }
        }

        outage("an idle connection that Redis has closed is no outage") {
            RedisClient.create(redis.uri).use { client ->
                client.options = ClientOptions.builder().autoReconnect(false).build()
                val closes = AtomicInteger()
                client.addListener(object : RedisConnectionStateListener {
                    override fun onRedisDisconnected(connection: RedisChannelHandler<*, *>) {
                        closes.incrementAndGet()
                    }
                })
                connected(RedisStore.of(client, log.prefix)) { store ->
                    store.put("x", "v", ByteArray(1), Duration.ofHours(1)).toCompletableFuture().join()
                    redis.cli("client", "kill", "type", "normal")
                    until { closes.get() > 0 }
                    store.get("x", "v").toCompletableFuture().join().isPresent shouldBe true
                    log.warnings.shouldBeEmpty()
                }
            }
        }

        outage("a full Redis is reported once, takes no more, and still serves and invalidates") {
            connected { store ->
                val api = server.machine(store).apply { look() }
                val keys = redis.keys().toSet()
                redis.cli("config", "set", "maxmemory", "1")
                List(3) { api.look("y") }.toSet() shouldBe setOf("v1 MISS")
                redis.keys().toSet() shouldBe keys
                api.look() shouldBe "v1 HIT"
                api.put("x")
                api.look() shouldBe "v2 MISS"
                log.warnings.single() shouldContain "OOM"
            }
        }

        outage("10,000 invalidations outlast an outage, and one warning tells of any more") {
            connected { store ->
                store.put("9999", "v", ByteArray(1), Duration.ofHours(1)).toCompletableFuture().join()
                ServerSocket(0, 9, InetAddress.getLoopbackAddress()).use { newPrimary ->
                    redis.cli("replicaof", "127.0.0.1", newPrimary.localPort)
                    runCatching { store.get("a", "b").toCompletableFuture().join() }
                    repeat(10_000) { store.invalidate("$it") }
                    log.warnings shouldHaveSize 1
                    repeat(5) { store.invalidate("more $it") }
                    log.warnings.drop(1).single() shouldContain "no room for more invalidations"
                    redis.cli("replicaof", "no", "one")
                }
                store.awaitConnection()
                redis.keys().shouldBeEmpty()
            }
        }

        outage("a closed store fails at once, and warns of nothing") {
            connected { store ->
                store.close()
                store.failsAtOnce() shouldBe true
                log.warnings.shouldBeEmpty()
            }
        }
    })
