package dev.kyjvm.contract.plugin

import dev.kyjvm.NetworkException
import dev.kyjvm.contract.Limit
import dev.kyjvm.contract.gzip
import dev.kyjvm.contract.pieces
import dev.kyjvm.contract.served
import dev.kyjvm.dsl.*
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe

private const val FRESH = "Cache-Control: max-age=60\r\n"
private const val GZIP = "Content-Encoding: gzip\r\n"
private const val JSON = "Content-Type: application/json\r\n"
private const val CHUNKED = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n$FRESH"
private val CUT_BETWEEN_CHUNKS = Reply.raw("$CHUNKED\r\n2\r\nok\r\n")

class CacheCutRepliesTest :
    FunSpec({
        for ((what, reply) in mapOf(
            "is cut between chunks" to CUT_BETWEEN_CHUNKS,
            "is cut before its first compressed chunk" to Reply.raw("$CHUNKED$GZIP\r\n"),
            "is cut inside a JSON array" to Reply.raw("$CHUNKED$JSON\r\n2\r\n[1\r\n"),
            "is cut inside a JSON number" to Reply.raw("$CHUNKED$JSON\r\n2\r\n12\r\n"),
            "is cut after a JSON line" to Reply.raw("$CHUNKED\r\n3\r\n{}\n\r\n"),
            "ends only with its connection" to Reply.raw("HTTP/1.1 200 OK\r\nConnection: close\r\n$FRESH\r\nok"),
        )) {
            served("a reply that $what is not stored", reply, Reply.ok("whole")) { client, _ ->
                val api = client.extend {
                    cache()
                    dedupe()
                    retry(0)
                }
                // Whether the call itself fails depends on the engine.
                runCatching { api.look() }
                api.look() shouldBe "whole MISS"
            }
        }

        served("a cut fails a request of the cache", CUT_BETWEEN_CHUNKS, limit = Limit.CUT_BETWEEN_CHUNKS) { api, _ ->
            shouldThrow<NetworkException> { api.look { cache() } }
        }

        served("a chunked reply is stored", pieces("o", "k", headers = FRESH), limit = Limit.CACHING_CHUNKS) { api, _ ->
            val cached = api.extend { cache() }
            for (client in listOf(cached, api.extend { cache() }.extend { dedupe() })) {
                client.look()
                client.look() shouldBe "ok HIT"
            }
        }

        served("a JSON object proves its own end", pieces("{", "}", headers = FRESH + JSON)) { client, _ ->
            val api = client.extend { cache() }
            List(2) { api.look() } shouldBe listOf("{} MISS", "{} HIT")
        }

        val compressed = Reply.chunked(FRESH + GZIP) { it.write(gzip("ok".toByteArray())) }
        served("a compressed reply proves its own end", compressed) { client, _ ->
            val api = client.extend { cache() }
            List(2) { api.look() } shouldBe listOf("ok MISS", "ok HIT")
        }
    })
