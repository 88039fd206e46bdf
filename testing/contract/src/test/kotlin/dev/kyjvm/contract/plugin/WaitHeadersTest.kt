package dev.kyjvm.contract.plugin

import dev.kyjvm.HttpStatusException
import dev.kyjvm.RateLimitedException
import dev.kyjvm.contract.onEachEngine
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.time.Duration.Companion.hours
import kotlin.time.Duration.Companion.seconds

private const val START = 1_800_000_000_000L
private const val BACKOFF = 300L

private fun answer(code: Int, headers: String) =
    status(code, *headers.split(" & ").map { it.substringBefore(": ") to it.substringAfter(": ") }.toTypedArray())

class WaitHeadersTest :
    FunSpec({
        val waits = mapOf(
            "Retry-After: 1.5" to 1500L,
            "retry-after-ms: 2500 & Retry-After: 3" to 2500L,
            "X-RateLimit-Remaining: 0 & X-RateLimit-Reset: ${START + 1250}" to 1250L,
            "X-Rate-Limit-Remaining: 0 & X-Rate-Limit-Reset: 3" to 3000L,
            "x-ratelimit-remaining-tokens: 0 & x-ratelimit-reset-tokens: 7.66s" to 7660L,
            "RateLimit: limit=9, remaining=0, reset=4" to 4000L,
            "RateLimit: \"day\";r=7;t=9000 & RateLimit: \"burst\";r=0;t=5" to 5000L,
        )
        for ((headers, wait) in waits) {
            simulated("a 429 is retried after $wait ms: $headers") {
                reply(answer(429, headers), MockReply.text("ok"))
                client {
                    clock = clockOf { START + now }
                    retry(1)
                }.get<String>("x") shouldBe "ok"
                times shouldBe listOf(0, wait)
            }
        }

        val quotaRemains = listOf(
            "X-RateLimit-Remaining: 4990 & X-RateLimit-Reset: ${START / 1000 + 3600}",
            "RateLimit-Remaining: 1 & RateLimit-Reset: 50",
            "RateLimit: \"default\";r=1;t=50",
        )
        for (headers in quotaRemains) {
            simulated("a reset does not delay a retry while quota remains: $headers") {
                reply(answer(503, headers), answer(429, headers), MockReply.text("ok"))
                client {
                    clock = clockOf { START + now }
                    rateLimiter()
                    retry(2)
                }.get<String>("x") shouldBe "ok"
                times shouldBe listOf(0, BACKOFF, 3 * BACKOFF)
            }
        }

        val pauses = waits.map { (headers, wait) -> Triple(429, headers, wait) } +
            waits.filterKeys { "Retry-After" !in it }.map { (headers, wait) -> Triple(200, headers, wait) } +
            quotaRemains.flatMap { headers -> listOf(200, 403, 429).map { Triple(it, headers, 0L) } } +
            listOf(
                Triple(403, "Retry-After: 3 & X-RateLimit-Remaining: 4990", 3000L),
                Triple(403, "retry-after-ms: 20", 20L),
                Triple(403, "X-RateLimit-Remaining: 0 & X-RateLimit-Reset: 8", 8000L),
                Triple(403, "X-RateLimit-Reset: 8", 0L),
                Triple(202, "Retry-After: 3", 0L),
                Triple(200, "RateLimit: \"trial\";r=0", 1000L),
                Triple(429, "Retry-After: soon & RateLimit: \"default\";r=0;t=6", 6000L),
            )
        for ((code, headers, pause) in pauses) {
            simulated("a $code pauses the limiter for $pause ms: $headers") {
                val api = client {
                    clock = clockOf { START + now }
                    rateLimiter()
                    throwHttpErrors = false
                }
                reply(answer(code, headers), MockReply.text("ok"))
                repeat(2) { api.get("$it") }
                times shouldBe listOf(0, pause)
            }
        }

        simulated("a 403 with Retry-After is not retried, and pauses for an hour at most") {
            val api = client {
                rateLimiter()
                retry(2)
            }
            reply(answer(403, "Retry-After: 7200"))
            shouldThrow<HttpStatusException> { api.get("x") }.run { attempts to retryAfter } shouldBe (1 to 2.hours)
            shouldThrow<RateLimitedException> { api.get("x") }.retryAfter shouldBe 1.hours
        }

        onEachEngine("quotas on several header lines are all read") { api ->
            val reply = Reply.status(429).header("RateLimit", "\"a\";r=0;t=70").header("RateLimit", "\"b\";r=0;t=90")
            TestServer.start(reply).use { server ->
                shouldThrow<HttpStatusException> { api.get(server.url("/")) }.retryAfter shouldBe 90.seconds
            }
        }
    })
