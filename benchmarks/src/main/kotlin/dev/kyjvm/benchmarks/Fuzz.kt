package dev.kyjvm.benchmarks

import dev.kyjvm.CookieJar
import dev.kyjvm.DecodeException
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.engine.Proxies
import dev.kyjvm.engine.Tls
import dev.kyjvm.http.Headers
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.feature.cache.CacheEntry
import dev.kyjvm.internal.feature.cache.CacheRules
import dev.kyjvm.internal.feature.cache.Freshness
import dev.kyjvm.internal.feature.cache.RequestHeaders
import dev.kyjvm.internal.format.text.TextDecoding
import dev.kyjvm.internal.format.time.ServerWait
import dev.kyjvm.internal.read.events.EventParser
import dev.kyjvm.internal.read.pages.LinkHeader
import dev.kyjvm.interop.JacksonCodec
import dev.kyjvm.interop.Ky
import dev.kyjvm.json.JsonDocument
import dev.kyjvm.json.JsonMismatchException
import dev.kyjvm.json.TypeRef
import dev.kyjvm.plugin.cache.CacheStore
import kotlinx.coroutines.flow.toList
import java.io.File
import java.io.IOException
import java.io.UncheckedIOException
import java.nio.ByteBuffer
import java.time.Duration
import java.time.Instant

private val SITE = Url.parse("https://www.example.com/a/b")

private val OFFLINE = Ky.create { it.retry(0) }

/** Each parser with its seed. It may refuse its input in the documented way, and in no other. */
private val TARGETS: Map<String, Pair<String, (String) -> Unit>> = mapOf(
    "url" to Pair("http://u:p@bücher.example:80/a/../%2e?q#f") { text ->
        val url = refusing { SITE.resolve(text) }
        check(url == null || Url.parse("$url") == url)
    },
    "headers" to Pair("text/plain; charset=\"utf-16\"") { text ->
        TextDecoding.decode(text.toByteArray(), text)
        refusing { Headers.empty().with(text.substringBefore(';'), text) }?.let { check('\n' !in "$it") }
    },
    "dates" to Pair("Sun, 06 Nov 1994 08:49:37 GMT") { text ->
        for (name in listOf("Retry-After", "Retry-After-Ms", "RateLimit", "RateLimit-Remaining", "RateLimit-Reset")) {
            ServerWait.of(Headers.received(mapOf(name to text).entries), Instant.EPOCH)?.toNanos()
        }
    },
    "events" to Pair("id: 1\nretry: 5\nevent: a\ndata: b\r\n\r\n") { text ->
        check(events(text, 1) == events(text, 1000))
    },
    "multipart" to Pair(
        "--b\r\nContent-Disposition: form-data; name=\"a\"; filename*=UTF-8''x\r\n\r\nv\r\n--b--",
    ) { text ->
        val reply = MockReply.text(text).withHeader("Content-Type", "multipart/form-data; boundary=b")
        try {
            OFFLINE.get(SITE) { it.engine(MockEngine.of(reply)) }.blocking().formData().parts().forEach { it.text() }
        } catch (refusal: DecodeException) {
            check(refusal.status() == 200)
        }
    },
    "link" to Pair("</a>; rel=\"next\"; title=\"\\\"\", </b>") { text -> refusing { LinkHeader.next(listOf(text)) } },
    "cookies" to Pair("a=b; Domain=.example.com; Path=/; Max-Age=5; Expires=6 Nov 94 08:49:37; Secure") { text ->
        val jar = CookieJar.create().apply { add(SITE, text) }
        check(jar.cookiesFor(Url.parse("https://other.com/a/b")).isEmpty())
        jar.cookiesFor(SITE).forEach { Headers.empty().with("Cookie", "$it") }
    },
    "cache" to Pair("max-age=5, stale-if-error=\"9\", no-cache") { text ->
        val headers = Headers.received(listOf("Cache-Control", "Age", "Vary", "Expires").associateWith { text }.entries)
        val request = Request.of("GET", SITE).withHeaders(headers)
        val asked = RequestHeaders.forCache(headers, emptySet(), false)
        val entry = CacheEntry.of(request, asked, Response.of(request, 200).withHeaders(headers), 0, 0)
        val rules =
            CacheRules(CacheStore.inMemory(1, 1), Duration.ZERO, Duration.ZERO, Duration.ZERO, emptySet()) { "" }
        Freshness(checkNotNull(CacheEntry.decode(entry.encode())), request, rules, 1).run { isUsable to retention() }
        CacheEntry.decode("kyc\u0001$text".toByteArray(Charsets.ISO_8859_1))
    },
    "no_proxy" to Pair(".example.com:443, 10.0/8, [::1]:80, fd00::/8") { text ->
        Proxies.fromEnvironment(mapOf("all_proxy" to "p:1", "no_proxy" to text)).select(SITE)
    },
    "pem" to Pair(
        okhttp3.tls.HeldCertificate.Builder().build().run { certificatePem() + privateKeyPkcs8Pem() },
    ) { text ->
        refusing { Tls.system().withTrustedPem(text).withClientPem(text, text.replace("PRIVATE", "EC PRIVATE")) }
    },
    "json" to Pair("""{"id":7,"customer":"\u00e9","lines":[{"price":1e2,"gift":null}]}""") { text ->
        val isJson = runCatching { JsonDocument.of(text).value() }.onFailure {
            if (it !is UncheckedIOException) throw it
        }.isSuccess
        val failure = runCatching {
            JacksonCodec.create().readStrictly(
                text.toByteArray(),
                TypeRef.of(Order::class.java),
                Response.of(Request.of("GET", SITE), 200),
            )
        }.exceptionOrNull()
        if (isJson) {
            check(failure == null || failure is JsonMismatchException)
        } else {
            check(
                failure is IOException && failure !is JsonMismatchException,
            )
        }
    },
)

private fun <T> refusing(parse: () -> T): T? = try {
    parse()
} catch (refusal: IllegalArgumentException) {
    // A NumberFormatException and its kin are accidents, not refusals.
    if (refusal.javaClass != IllegalArgumentException::class.java) throw refusal
    null
}

private fun events(text: String, pieceSize: Int): List<Any> {
    val parser = EventParser("")
    return text.toByteArray().asList().chunked(pieceSize).flatMap { piece ->
        parser.feed(ByteBuffer.wrap(piece.toByteArray()))
        generateSequence(parser::next).toList()
    }
}

/** Jazzer's entry. */
public object FuzzTarget {
    private val parse = TARGETS.getValue(System.getenv("FUZZ_TARGET")).second

    @JvmStatic
    public fun fuzzerTestOneInput(input: ByteArray): Unit = parse(input.decodeToString())
}

/** Fuzzes each parser for so many seconds. Findings are left in benchmarks/target/fuzz. */
internal fun fuzz(seconds: Int) {
    val broken = TARGETS.filter { (name, target) ->
        val folder = File("benchmarks/target/fuzz/$name").absoluteFile
        folder.resolve("corpus").apply { mkdirs() }.resolve("seed").writeText(target.first)
        val options = listOf("--target_class=${FuzzTarget::class.java.name}", "--instrumentation_includes=dev.kyjvm.**")
        val jazzer = ProcessBuilder(
            java("com.code_intelligence.jazzer.Jazzer") + options + listOf(
                "-max_total_time=$seconds",
                "-timeout=5",
                "corpus",
            ),
        )
        jazzer.directory(folder).redirectErrorStream(true).redirectOutput(
            folder.resolve("log"),
        ).environment()["FUZZ_TARGET"] = name
        (jazzer.start().waitFor() != 0).also { println("$name: ${folder.resolve("log").readLines().last()}") }
    }
    check(broken.isEmpty()) { "Findings in ${broken.keys}" }
}
