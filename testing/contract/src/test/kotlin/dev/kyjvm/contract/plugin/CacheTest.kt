package dev.kyjvm.contract.plugin

import dev.kyjvm.CacheMode
import dev.kyjvm.HttpStatusException
import dev.kyjvm.NetworkException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockReply
import dev.kyjvm.http.CacheStatus
import dev.kyjvm.plugin.cache.Cache
import dev.kyjvm.plugin.cache.CacheStore
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList
import java.io.ByteArrayOutputStream
import java.io.IOException
import java.util.Optional
import java.util.concurrent.CompletableFuture
import java.util.zip.GZIPOutputStream
import kotlin.time.Duration.Companion.seconds

private fun cached(control: String, vararg more: Pair<String, String>) =
    status(200, "Cache-Control" to control, *more).withBody("old")

class CacheTest :
    FunSpec({
        for ((what, reply, life) in listOf(
            Triple("nothing", status(200), 10),
            Triple("max-age", cached("x=\"max-age=1\", Max-Age=60", "Expires" to "0"), 60),
            Triple("Age", cached("max-age=60", "Age" to "45"), 15),
            Triple("an Age that is no number", cached("max-age=60", "Age" to "1.5"), 0),
            Triple("a negative Age", cached("max-age=60", "Age" to "-1"), 0),
            Triple("a list of Ages", cached("max-age=60", "Age" to "0, 7200"), 0),
            Triple("Age twice", cached("max-age=60", "Age" to "0", "Age" to "7200"), 0),
            Triple(
                "Expires",
                status(404, "Date" to "Thu, 01 Jan 1970 00:00:00 GMT", "Expires" to "Thu, 01 Jan 1970 00:00:30 GMT"),
                30,
            ),
            Triple("a bad Expires", status(200, "Expires" to "0"), 0),
            Triple("no-cache", cached("no-cache, max-age=60"), 0),
            Triple("no-store", cached("no-store, max-age=60"), 0),
            Triple("Vary: *", cached("max-age=60", "Vary" to "a, *"), 0),
            Triple("only a cookie", status(200, "Set-Cookie" to "id=1"), 0),
            Triple("nothing, on a 404", status(404), 0),
        )) {
            simulated("a reply that says $what lives for $life s") {
                val api = client {
                    cache()
                    throwHttpErrors = false
                }
                reply(reply)
                repeat(life + 1) {
                    api.get("x")
                    delay(1.seconds)
                }
                if (life == 0) api.get("x")
                times shouldBe listOf(0, maxOf(life, 1) * 1000L)
            }
        }

        simulated("a stale reply is revalidated, and takes the 304's headers") {
            val api = client { cache() }
            val date = "Thu, 01 Jan 1970 00:00:00 GMT"
            reply(
                cached("max-age=1", "ETag" to "\"a\"", "Last-Modified" to date),
                status(304, "Cache-Control" to "max-age=9"),
            )
            api.look() shouldBe "old MISS"
            delay(1.seconds)
            api.look() shouldBe "old REVALIDATED"
            requests[1].headers.run { listOf(get("If-None-Match"), get("If-Modified-Since")) } shouldBe
                listOf("\"a\"", date)
            delay(8.seconds)
            api.get("x").run { cacheStatus to headers["Age"] } shouldBe (CacheStatus.HIT to "8")
            reply(status(304, "ETag" to "\"other\""), MockReply.text("new"))
            api.look { header("Cache-Control", "no-cache") } shouldBe "new MISS"
        }

        simulated("Vary and the request's own directives count") {
            val api = client { cache() }
            server = { cached("max-age=10", "Vary" to "X-Lang").withBody("${times.size}") }
            listOf("de", "de", "fr").map { api.look { header("X-Lang", it) } } shouldBe
                listOf("1 MISS", "1 HIT", "2 MISS")
            api.look { header("Cache-Control", "no-store") } shouldBe "3 NONE"
            api.look()
            delay(12.seconds)
            api.look { header("Cache-Control", "max-stale=5") } shouldBe "4 STALE"
            api.look { header("Cache-Control", "max-stale=1") } shouldBe "5 MISS"
            api.look { header("Cache-Control", "max-age=0") } shouldBe "6 MISS"
        }

        simulated("the modes, and invalidate") {
            lateinit var cache: Cache
            val api = client {
                cache = cache()
                retry(2)
            }
            shouldThrow<HttpStatusException> {
                api.look { cacheMode = CacheMode.ONLY_IF_CACHED }
            }.run { status to attempts } shouldBe (504 to 1)
            api.look()
            listOf(CacheMode.BYPASS, CacheMode.DEFAULT, CacheMode.REFRESH).map { api.look { cacheMode = it } } shouldBe
                listOf("2 NONE", "1 HIT", "3 MISS")
            delay(99.seconds)
            listOf(CacheMode.FORCE_CACHE, CacheMode.ONLY_IF_CACHED).map { api.look { cacheMode = it } } shouldBe
                listOf("3 STALE", "3 STALE")
            cache.invalidate("https://a.test/x")
            api.look { cacheMode = CacheMode.FORCE_CACHE } shouldBe "4 MISS"
        }

        simulated("a write invalidates for all users, and also a read that was on its way") {
            val api = client { cache() }
            api.look { header("Authorization", "a") }
            api.look("y")
            reply(MockReply.text("slow").after(2.seconds), status(201, "Location" to "/y"), MockReply.text("new"))
            val reading = start { api.look() }
            delay(1.seconds)
            api.post("x")
            reading.await()
            listOf(api.look(), api.look("y"), api.look { header("Authorization", "a") }).toSet() shouldBe
                setOf("new MISS")
        }

        simulated("stale-while-revalidate answers at once, and asks once") {
            val api = client { cache() }
            reply(cached("max-age=1, stale-while-revalidate=9"), MockReply.text("new").after(2.seconds))
            api.look()
            delay(5.seconds)
            together(5) { api.look() }.toSet() shouldBe setOf("old STALE")
            now shouldBe 5000
            delay(3.seconds)
            api.look() shouldBe "new HIT"
            requests.size shouldBe 2
        }

        simulated("stale-if-error covers an outage, within its window and unless the server forbids it") {
            val api = client { cache { staleIfError = 20.seconds } }
            reply(cached("max-age=1"), cached("max-age=1, must-revalidate"), broken, status(503), broken)
            listOf("x", "strict").forEach { api.look(it) }
            delay(5.seconds)
            repeat(2) { api.look() shouldBe "old STALE" }
            shouldThrow<NetworkException> { api.look("strict") }
            delay(16.seconds)
            shouldThrow<NetworkException> { api.look() }
        }

        for ((what, failure) in mapOf(
            "a 503" to status(503),
            "a 503 with a lifetime" to status(503, "Cache-Control" to "max-age=60"),
            "a 501 with an ETag" to status(501, "ETag" to "\"e\""),
        )) {
            simulated("$what leaves the entry for stale-if-error, whichever call gets it") {
                val api = client {
                    cache()
                    throwHttpErrors = false
                }
                reply(cached("max-age=1, stale-while-revalidate=5, stale-if-error=60", "Vary" to "X-Lang"), failure)
                api.look()
                api.refresh()
                api.look { header("X-Lang", "de") }
                delay(2.seconds)
                api.look() shouldBe "old STALE"
                delay(9.seconds)
                api.look()
                api.put("x")
                requests.size shouldBe 6
                reply(broken)
                api.look() shouldBe "old STALE"
            }
        }

        simulated("a 5xx leaves an entry that was stored on its way, and is stored where there is none") {
            val api = client {
                cache()
                throwHttpErrors = false
            }
            val failure = status(503, "Cache-Control" to "max-age=60").withBody("down")
            reply(cached("max-age=60").after(2.seconds), failure.after(2.seconds))
            together(2) {
                delay(it.seconds)
                api.look()
            }
            api.look() shouldBe "old HIT"
            List(2) { api.look("y") } shouldBe listOf("down MISS", "down HIT")
        }

        simulated("one range is cut from a fresh entry, and any other goes to the server") {
            val api = client { cache() }
            reply(cached("max-age=60").withBody("0123456789"), status(206).withBody("server"))
            api.look()
            for ((range, part) in mapOf("2-4" to 2..4, "7-" to 7..9, "-2" to 8..9, "9-99" to 9..9, "-99" to 0..9)) {
                api.get("x") { header("Range", "bytes=$range") }.run {
                    listOf(status, text(), headers["Content-Range"], headers["Content-Length"], cacheStatus)
                } shouldBe
                    listOf(
                        206,
                        part.joinToString(""),
                        "bytes ${part.first}-${part.last}/10",
                        "${part.count()}",
                        CacheStatus.HIT,
                    )
            }
            for (range in listOf(
                "bytes=10-",
                "bytes=4-2",
                "bytes=-0",
                "bytes=0-1,4-5",
                "items=0-1",
                "bytes=${"9".repeat(30)}-",
            )) {
                api.look { header("Range", range) } shouldBe "server NONE"
            }
            val part = api.extend { header("Range", "bytes=0-1") }
            part.look { header("If-Range", "\"a\"") } shouldBe "server NONE"
            part.refresh() shouldBe "server NONE"
            api.look() shouldBe "0123456789 HIT"
            delay(60.seconds)
            part.look() shouldBe "server NONE"
        }

        simulated("no range is cut from a reply that was compressed, is no 200, or lives by the ttl") {
            val api = client {
                cache()
                throwHttpErrors = false
            }
            val packed = ByteArrayOutputStream().also { GZIPOutputStream(it).use { zip -> zip.write(ByteArray(9)) } }
            listOf(
                cached("max-age=60", "Content-Encoding" to "gzip").withBody(packed.toByteArray()),
                status(404, "Cache-Control" to "max-age=60").withBody("none"),
                MockReply.text("silent"),
            ).forEachIndexed { url, whole ->
                reply(whole, status(206).withBody("server"))
                List(2) { api.get("$url").cacheStatus }.last() shouldBe CacheStatus.HIT
                api.look("$url") { header("Range", "bytes=0-1") } shouldBe "server NONE"
            }
        }

        simulated("streams and redirects are not stored, and a hit keeps to the call's limits") {
            val api = client { cache() }
            reply(status(302, "Location" to "/y"), MockReply.text("there"))
            listOf(api.look(), api.look()) shouldBe listOf("there MISS", "there MISS")
            shouldThrow<ResponseSizeException> { api.look { maxResponseSize = 2 } }
            api.lines("x").toList()
            requests.size shouldBe 4
        }

        simulated("a custom key and method, and the bounds of the memory store") {
            val api =
                client {
                    cache {
                        methods = setOf("POST")
                        key { it.url.path }
                        store = CacheStore.inMemory(2, 5000)
                    }
                }
            listOf(
                "a?1" to 1,
                "a?2" to 1,
                "a" to 2,
                "a" to 1,
                "b" to 1,
                "a" to 1,
                "a" to 2,
            ).map { (url, body) ->
                api.post<String>(url) { json(body) }
            } shouldBe listOf("1", "1", "2", "1", "3", "1", "4")
            reply(MockReply.text("x".repeat(5000)))
            List(2) { api.post("big").cacheStatus }.toSet() shouldBe setOf(CacheStatus.MISS)
        }

        simulated("an entry of format 1 is read, and a damaged, failing or silent store is a miss") {
            val vary = "3618a69ab517e1d2b96cdaadc168a2970bd717d3c68d790dc8db7f5e2b6f1302"
            val head = "6b796301" + "00".repeat(16) + "000000c8" + "000000024f4b"
            val entry = head + "00000040" + vary.toByteArray().toHexString() + "000000026869" + "00000000"
            var answer: CompletableFuture<Optional<ByteArray>> =
                CompletableFuture.completedFuture(Optional.of(entry.hexToByteArray()))
            val api = client {
                cache {
                    store = object : CacheStore by CacheStore.inMemory(1, 1) {
                        override fun get(resource: String, variant: String) = answer
                    }
                }
            }
            api.look() shouldBe "hi HIT"
            for (
            bad in listOf(
                CompletableFuture.completedFuture(Optional.of(entry.hexToByteArray().copyOf(40))),
                CompletableFuture.failedFuture(IOException()),
                CompletableFuture(),
            )
            ) {
                answer = bad
                api.get("x").cacheStatus shouldBe CacheStatus.MISS
            }
        }
    })
