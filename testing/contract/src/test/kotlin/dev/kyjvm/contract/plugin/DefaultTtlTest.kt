package dev.kyjvm.contract.plugin

import dev.kyjvm.CacheMode
import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.plugin.cache.CacheStore
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.delay
import java.time.Duration
import java.util.concurrent.CompletionStage
import kotlin.time.Duration.Companion.seconds

private fun key(name: String): OptionsScope.() -> Unit = { header("X-API-Key", name) }

/** Notes the format of each entry. As release 0.1.0 did, it can write them all in format 1. */
private class FormatStore(private val onlyFormat1: Boolean = false) : CacheStore {
    val formats = mutableListOf<Int>()
    private val inner = CacheStore.inMemory(9, 9000)

    override fun get(resource: String, variant: String) = inner.get(resource, variant)

    override fun put(resource: String, variant: String, entry: ByteArray, retention: Duration): CompletionStage<*> {
        formats += entry[3].toInt()
        val lastField = 4 + 64
        val written = if (onlyFormat1) entry.copyOf(entry.size - lastField).also { it[3] = 1 } else entry
        return inner.put(resource, variant, written, retention)
    }

    override fun invalidate(resource: String) = inner.invalidate(resource)
}

class DefaultTtlTest :
    FunSpec({
        fun World.accounts(vararg headers: Pair<String, String>) {
            server = {
                val isConditional = "If-Modified-Since" in it.headers.names()
                status(if (isConditional) 304 else 200, *headers)
                    .withBody(if (isConditional) "" else "${it.headers["X-API-Key"]}")
            }
        }
        val modified = "Last-Modified" to "Thu, 01 Jan 1970 00:00:00 GMT"

        simulated("a reply that lives by the ttl serves only calls with the same headers, even after a 304") {
            val api = client { cache { key { "same" } } }
            accounts(modified)
            listOf("ada", "ada", "bob", "bob").map { api.look(options = key(it)) } shouldBe
                listOf("ada MISS", "ada HIT", "bob MISS", "bob HIT")
            delay(11.seconds)
            api.look(options = key("bob")) shouldBe "bob REVALIDATED"
            api.look() shouldBe "null MISS"
            api.look(options = key("ada")) shouldBe "ada REVALIDATED"
        }

        simulated("a reply that must be revalidated lends its date to no call with other headers") {
            val api = client { cache() }
            accounts(modified, "Cache-Control" to "no-cache")
            listOf("ada", "ada", "bob").map { api.look(options = key(it)) } shouldBe
                listOf("ada MISS", "ada REVALIDATED", "bob MISS")
        }

        simulated("the order and case of headers, ids, traces and cache directives do not count") {
            val api = client {
                cache()
                requestId("X-Call")
            }
            api.look { headers("A" to "1", "B" to "2", "traceparent" to "one", "Cache-Control" to "no-cache") }
            api.look { headers("b" to "2", "a" to "1", "traceparent" to "two", "X-Request-ID" to "7") } shouldBe "1 HIT"
            api.look { headers("A" to "2", "B" to "1") } shouldBe "2 MISS"
        }

        for (ttl in listOf(0, 10)) {
            simulated("no stale window or mode gives such a reply to other headers, with a ttl of $ttl s") {
                val api = client {
                    cache {
                        this.ttl = ttl.seconds
                        staleWhileRevalidate = 60.seconds
                        staleIfError = 60.seconds
                    }
                }
                api.look(options = key("ada"))
                delay(11.seconds)
                reply(broken)
                val bob = api.extend(key("bob"))
                shouldThrow<NetworkException> { bob.look() }
                shouldThrow<NetworkException> { bob.look { cacheMode = CacheMode.FORCE_CACHE } }
                shouldThrow<NetworkException> { bob.look { header("Cache-Control", "max-stale") } }
                api.extend(key("ada")).look { cacheMode = CacheMode.FORCE_CACHE } shouldBe "1 STALE"
            }
        }

        simulated("where the server states a lifetime, its Vary header decides") {
            val api = client { cache() }
            accounts("Cache-Control" to "max-age=60")
            listOf("ada", "bob").map { api.look(options = key(it)) } shouldBe listOf("ada MISS", "ada HIT")
        }

        simulated("only a reply without a lifetime is written in format 2, which release 0.1.0 takes for a miss") {
            val written = FormatStore()
            val api = client { cache { store = written } }
            reply(status(200, "Cache-Control" to "max-age=60"), status(200, "Expires" to "0"), status(200))
            repeat(3) { api.look("$it") }
            written.formats shouldBe listOf(1, 1, 2)
        }

        simulated("in format 1, such a reply serves no call with a header that could name another user") {
            val api = client { cache { store = FormatStore(onlyFormat1 = true) } }
            val ada = api.extend { headers("Authorization" to "ada", "Accept" to "text/plain") }
            listOf(ada.look(), ada.look(), ada.look(options = key("bob"))) shouldBe listOf("1 MISS", "1 HIT", "2 MISS")
        }

        for ((what, settings) in mapOf<String, DedupeScope.() -> Unit>(
            "the URL" to {
            },
            "a key" to { key { "same" } },
        )) {
            simulated("dedupe by $what merges only calls with the same headers, ids and traces apart") {
                val api = client { dedupe(settings) }
                server = { MockReply.text("${it.headers["X-API-Key"]}").after(1.seconds) }
                val users = listOf("ada", "bob", "ada", "bob")
                together(4) {
                    val headers = listOf("X-API-Key" to users[it], "A" to "1", "traceparent" to "$it")
                    api.get<String>("x") { headers(*(if (it < 2) headers else headers.reversed()).toTypedArray()) }
                } shouldBe users
                requests.size shouldBe 2
            }
        }

        simulated("dedupe keeps writes with idempotency keys of their own apart") {
            val api = client { dedupe { methods = setOf("POST") } }
            reply(MockReply.text("").after(1.seconds))
            together(2) { api.post("x") { header("Idempotency-Key", "$it") } }
            requests.size shouldBe 2
        }
    })
