package dev.kyjvm.contract

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.contract.Nginx.Site
import dev.kyjvm.dsl.*
import dev.kyjvm.http.Body
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.toList
import java.security.KeyStore
import kotlin.io.path.readBytes
import kotlin.time.Duration.Companion.seconds

class NginxTest :
    FunSpec({
        val nginx = autoClose(Nginx())

        fun site(name: String, site: Site?, limit: Limit? = null, scenario: suspend Wire.(KyClient) -> Unit) =
            onEachEngine(name, nginx.available, limit) { client ->
                scenario(
                    client.extend {
                        baseUrl = nginx.url(site)
                        tls = trusting
                        retry(0)
                        timeout = 60.seconds
                    },
                )
            }

        suspend fun KyClient.about() = get<String>("about").split(" ")

        site("TLS 1.2 alone works", Site.TLS_1_2) { api -> api.about()[1] shouldBe "TLSv1.2" }

        site("TLS 1.3 alone works", Site.TLS_1_3, limit = Limit.TLS_1_3) { api ->
            api.post<String>("about") { body(Body.ofStream("once".byteInputStream(), 4)) } shouldContain "TLSv1.3"
            api.about()[1] shouldBe "TLSv1.3"
        }

        site("HTTP/2 is used, on one connection, where the engine has it", Site.HTTP_2) { api ->
            val (first, second) = api.about() to api.about()
            val pools = !has(Quirk.NO_HTTP_2)
            first[0] shouldBe if (pools) "HTTP/2.0" else "HTTP/1.1"
            (first[4] == second[4]) shouldBe pools
        }

        site("a GOAWAY fails no call that comes after it", Site.GOING_AWAY) { api ->
            val failed = (1..30).filter { number -> runCatching { api.post("about") { json(number) } }.isFailure }
            val excused = failed.filter { has(Quirk.MAY_LOSE_LAST_REPLY_BEFORE_GOAWAY) && it % 7 == 0 }
            failed shouldBe excused
        }

        site("a GOAWAY fails no streamed upload", Site.GOING_AWAY) { api ->
            val upload = Body.ofStreams({ "a".byteInputStream() }, 1)
            api { List(60) { async { post("about") { body(upload) }.status } }.awaitAll() }.toSet() shouldBe setOf(200)
        }

        site("more calls than the server has streams all succeed", Site.FEW_STREAMS) { api ->
            api.about()
            api {
                List(12) { async { get<ByteArray>("slow") { header("Accept-Encoding", "identity") } } }.awaitAll()
            }.forEach { sha256(it) shouldBe sha256(nginx.file) }
        }

        val rsa = issued { commonName("ada") }
        site("RSA client keys work, from PKCS#1, PKCS#8 and a KeyStore", Site.CLIENT_CERTIFICATE) { api ->
            val store = KeyStore.getInstance("PKCS12").apply {
                load(null, null)
                setKeyEntry("a", rsa.keyPair.private, "pw".toCharArray(), arrayOf(rsa.certificate))
            }
            for (identity in listOf(
                trusting.withClientPem(rsa.certificatePem(), rsa.privateKeyPkcs1Pem()),
                trusting.withClientPem(rsa.certificatePem(), rsa.privateKeyPkcs8Pem()),
                trusting.withClientKeyStore(store, "pw".toCharArray()),
            )) {
                api.extend { tls = identity }.about()[2] shouldBe "CN=ada"
            }
            shouldThrow<HttpStatusException> { api.about() }.status shouldBe 400
        }

        val ec = issued { commonName("eve").ecdsa256() }
        site("an EC client key works", Site.CLIENT_CERTIFICATE, limit = Limit.EC_CLIENT_KEY) { api ->
            val openssl = ProcessBuilder("openssl", "ec").start()
            openssl.outputWriter().use { it.write(ec.privateKeyPkcs8Pem()) }
            val sec1 = openssl.inputReader().readText().also { it shouldContain "BEGIN EC PRIVATE KEY" }
            for (key in listOf(sec1, ec.privateKeyPkcs8Pem())) {
                api.extend { tls = trusting.withClientPem(ec.certificatePem(), key) }.about()[2] shouldBe "CN=eve"
            }
        }

        for (where in listOf(null, Site.TLS_1_2, Site.HTTP_2)) {
            site("gzip is decoded ($where)", where) { api ->
                api.get("text").run { listOf(headers["Content-Encoding"], text() == nginx.text) } shouldBe
                    listOf("gzip", true)
            }

            site("a download resumes by a range ($where)", where) { api ->
                val (file, bar) = tempdir().toPath().resolve("file") to Bar()
                val resuming = api.extend { resumeDownloads = true }
                resuming.download("slow", file).first { it.fraction > 0.1 }
                resuming.download("slow", file) { onDownloadProgress(bar) }.toList()
                sha256(file.readBytes()) shouldBe sha256(nginx.file)
                bar.check().size shouldBeLessThan 2_800_000
            }

            site("an early 413 during a large upload comes out as 413 ($where)", where) { api ->
                shouldThrow<HttpStatusException> {
                    api.post("about") { body(Body.of(ByteArray(100 shl 20))) }
                }.status shouldBe 413
            }
        }
    })
