package dev.kyjvm.contract.plugin

import dev.kyjvm.RateLimitedException
import dev.kyjvm.contract.authority
import dev.kyjvm.contract.local
import dev.kyjvm.dsl.*
import dev.kyjvm.plugin.redis.RedisStore
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.collections.shouldNotBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.lettuce.core.ClientOptions
import io.lettuce.core.RedisClient
import io.lettuce.core.RedisURI
import io.lettuce.core.SslOptions
import io.lettuce.core.cluster.RedisClusterClient

/** The store on a Lettuce client of the user's. */
class RedisClientsTest :
    FunSpec({
        fun withServer(name: String, scenario: suspend (VersionServer, RedisLog) -> Unit) =
            test(name).config(enabled = Redis().available) {
                RedisLog().use { log -> VersionServer().use { scenario(it, log) } }
            }

        withServer("the client brings its TLS, and outlives the store") { server, _ ->
            val folder = tempdir()
            val ca = folder.resolve("ca.pem").apply { writeText(authority.certificatePem()) }
            val site = folder.resolve("site.pem").apply {
                writeText(local.certificatePem() + local.privateKeyPkcs8Pem())
            }
            val port = freePort()
            Redis("tls-port $port", "tls-cert-file $site", "tls-key-file $site", "tls-auth-clients no").use { redis ->
                redis.port
                RedisClient.create("rediss://127.0.0.1:$port").use { client ->
                    val options = ClientOptions.builder().sslOptions(
                        SslOptions.builder().trustManager(ca).build(),
                    ).build()
                    client.options = options
                    RedisStore.of(client).use { store ->
                        store.awaitConnection()
                        List(2) { server.machine(store).look() } shouldBe listOf("v1 MISS", "v1 HIT")
                    }
                    redis.keys().first() shouldContain "ky:v1:cache:"
                    client.options shouldBe options
                    until { "connected_clients:1" in redis.cli("info", "clients") }
                    client.connect().sync().ping() shouldBe "PONG"
                }
            }
        }

        withServer("a client without a URI is reported") { _, log ->
            RedisClient.create().use { client ->
                RedisStore.of(client, log.prefix).use {
                    until { log.warnings.isNotEmpty() }
                    log.warnings.single() shouldContain "RedisURI"
                }
            }
        }

        withServer("the store follows a Sentinel to the new primary") { server, _ ->
            Redis("repl-diskless-sync-delay 0").use { first ->
                Redis("replicaof 127.0.0.1 ${first.port}").use { second ->
                    until { "master_link_status:up" in second.cli("info", "replication") }
                    Redis("sentinel monitor main 127.0.0.1 ${first.port} 1", isSentinel = true).use { sentinel ->
                        val uri = RedisURI.Builder.sentinel("127.0.0.1", sentinel.port, "main").build()
                        RedisClient.create(uri).use { client ->
                            RedisStore.of(client).use { store ->
                                store.awaitConnection()
                                val api = server.machine(store)
                                listOf("x", "kept").forEach { api.look(it) }
                                until { second.keys().size == 4 }
                                until { sentinel.cli("sentinel", "failover", "main") == "OK" }
                                until {
                                    "${second.port}" in sentinel.cli("sentinel", "get-master-addr-by-name", "main")
                                }
                                first.close()
                                api.put("x")
                                store.awaitConnection()
                                listOf(api.look(), api.look("kept")) shouldBe listOf("v2 MISS", "v1 HIT")
                            }
                        }
                    }
                }
            }
        }

        fun inCluster(name: String, scenario: suspend (RedisCluster, RedisStore, VersionServer, RedisLog) -> Unit) =
            withServer(name) { server, log ->
                RedisCluster().use { cluster ->
                    cluster.start()
                    RedisClusterClient.create(cluster.nodes[0].uri).use { client ->
                        RedisStore.of(client, log.prefix).use { store ->
                            store.awaitConnection()
                            log.clear()
                            scenario(cluster, store, server, log)
                        }
                    }
                }
            }

        val urls = List(60) { "$it" }

        inCluster("three nodes share the entries, their invalidation and a rate limit") { cluster, shared, server, _ ->
            val (one, two) = List(2) { server.machine(shared) }
            urls.forEach { one.look(it) }
            cluster.nodes.forEach { it.keys().shouldNotBeEmpty() }
            urls.map { two.look(it) }.toSet() shouldBe setOf("v1 HIT")
            urls.forEach { two.put(it) }
            urls.map { one.look(it) }.toSet() shouldBe setOf("v61 MISS")

            val limited = List(2) {
                one.extend {
                    rateLimiter {
                        store = shared
                        capacity = 3
                        perSecond = 0.001
                        maxQueue = 0
                    }
                }
            }
            List(6) { runCatching { limited[it % 2].post("x") }.exceptionOrNull() is RateLimitedException } shouldBe
                List(6) { it >= 3 }
        }

        inCluster("a failed node is one outage, which ends when its replica takes over") {
                cluster,
                store,
                server,
                log,
            ->
            val primary = cluster.nodes[1]
            val replica = cluster.addReplicaOf(primary)
            val api = server.machine(store)
            urls.forEach { api.look(it) }
            until { replica.keys().toSet() == primary.keys().toSet() }
            primary.close()
            urls.forEach { api.put(it) }
            log.warnings shouldHaveSize 1

            replica.cli("cluster", "failover", "takeover")
            store.awaitConnection()
            urls.map { api.look(it) }.toSet() shouldBe setOf("v61 MISS")
            urls.map { api.look(it) }.toSet() shouldBe setOf("v61 HIT")
            log.warnings shouldHaveSize 1
        }
    })
