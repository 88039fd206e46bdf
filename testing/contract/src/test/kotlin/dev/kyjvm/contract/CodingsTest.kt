package dev.kyjvm.contract

import dev.kyjvm.DecodeException
import dev.kyjvm.HttpStatusException
import dev.kyjvm.dsl.chunks
import dev.kyjvm.dsl.extend
import dev.kyjvm.dsl.get
import dev.kyjvm.dsl.head
import dev.kyjvm.dsl.lines
import dev.kyjvm.plugin.cache.Cache
import dev.kyjvm.testing.Reply
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.flow.toList
import java.nio.file.Files
import java.util.Optional

private val text = "{\"a\":1}\n".toByteArray()

private fun coded(coding: String, body: ByteArray, status: Int = 200) =
    Reply.status(status).header("Content-Encoding", coding).header("Cache-Control", "max-age=60").body(body)

class CodingsTest :
    FunSpec({
        val folder = tempdir().toPath()
        val brotli = noise(40)

        served("a coding without a decoder is no text, and its bytes stay", coded("br", brotli)) { api, _ ->
            val refusals = listOf(
                shouldThrow<DecodeException> { api.get<String>("x") },
                shouldThrow<DecodeException> { api.get<List<Int>>("x") },
                shouldThrow<DecodeException> { api.get("x").text() },
                api.lines("x").failsAfter<DecodeException>(),
            )
            refusals.forEach { it.message shouldContain "content coding br" }
            api.get<ByteArray>("x") shouldBe brotli
            api.chunks("x").toList().reduce(ByteArray::plus) shouldBe brotli
            api.head("x").text() shouldBe ""
        }

        served("a cached body keeps its coding, unless an interceptor decoded it", coded("zstd", brotli)) {
                api,
                server,
            ->
            val cached = api.extend { use(Cache.create()) }
            val decoding = api.extend {
                use(Cache.create())
                interceptHop { request -> proceed(request).withBody("decoded") }
            }
            repeat(2) {
                shouldThrow<DecodeException> { cached.get<String>("x") }.message shouldContain "zstd"
                decoding.get<String>("x") shouldBe "decoded"
            }
            server.received().size shouldBe 2
        }

        served("an error keeps its status, and nonsense is no coding", coded("br", brotli, 404), coded("utf-8", text)) {
                api,
                _,
            ->
            shouldThrow<HttpStatusException> { api.get<String>("x") }.body(String::class.java) shouldBe Optional.empty()
            api.get<String>("x") shouldBe text.decodeToString()
        }

        served("decompress(false) gives the bytes as they came", coded("gzip", gzip(text))) { api, _ ->
            val cached = api.extend { use(Cache.create()) }
            val raw = cached.extend { decompress = false }
            repeat(2) {
                raw.get<ByteArray>("x") shouldBe gzip(text)
                cached.get<ByteArray>("x") shouldBe text
            }
            shouldThrow<DecodeException> { raw.get<String>("x") }.message shouldContain "content coding gzip"
            Style.SUSPEND.download(raw, "x", folder.resolve("raw"))
            Files.readAllBytes(folder.resolve("raw")) shouldBe gzip(text)
        }

        for (archive in listOf(gzip(text), gzip(noise(100_000)))) {
            inEachStyle(
                "a downloaded gzip file stays one (${archive.size} bytes)",
                coded("gzip", archive),
                coded("gzip", archive),
                coded("x-gzip", archive).header("Content-Type", "application/x-gzip"),
                coded("gzip", gzip(archive)),
            ) { api, _ ->
                for ((url, name) in listOf(
                    "a.tar.gz" to "tmp",
                    "latest" to "a.TGZ",
                    "latest" to "tmp",
                    "twice" to "a.gz",
                )) {
                    download(api.extend { checksum = sha256(archive) }, url, folder.resolve(name))
                    Files.readAllBytes(folder.resolve(name)) shouldBe archive
                }
            }
        }

        served(
            "a download of compressed text is unpacked",
            coded("gzip", gzip(text)).header("Content-Type", "application/json"),
        ) {
                api,
                _,
            ->
            Style.SUSPEND.download(api, "a.json.gz", folder.resolve("a.json"))
            Files.readAllBytes(folder.resolve("a.json")) shouldBe text
        }
    })
