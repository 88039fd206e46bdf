package dev.kyjvm.contract.tls

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyClient
import dev.kyjvm.NetworkException
import dev.kyjvm.contract.Nginx
import dev.kyjvm.contract.Quirk
import dev.kyjvm.contract.Wire
import dev.kyjvm.contract.authority
import dev.kyjvm.contract.https
import dev.kyjvm.contract.issued
import dev.kyjvm.contract.local
import dev.kyjvm.contract.loggedDuring
import dev.kyjvm.contract.onEachEngine
import dev.kyjvm.contract.threadsUsingFiles
import dev.kyjvm.contract.tlsServer
import dev.kyjvm.contract.trusting
import dev.kyjvm.contract.websocket.WsServer
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.MockEngine
import dev.kyjvm.engine.MockReply
import dev.kyjvm.engine.OkHttpEngine
import dev.kyjvm.engine.Scheduler
import dev.kyjvm.engine.Tls
import dev.kyjvm.netty.NettyEngine
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldNotBeEmpty
import io.kotest.matchers.collections.shouldNotContain
import io.kotest.matchers.shouldBe
import io.kotest.matchers.shouldNotBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import okhttp3.tls.HeldCertificate
import java.io.File
import java.lang.ref.WeakReference
import java.nio.file.Files
import java.nio.file.Path
import java.nio.file.StandardCopyOption.ATOMIC_MOVE
import java.time.Duration
import java.util.concurrent.CountDownLatch
import java.util.concurrent.atomic.AtomicLong
import java.util.concurrent.atomic.AtomicReference
import kotlin.time.Duration.Companion.seconds

private class PairFiles(val folder: File) {
    val certificates = folder.resolve("tls.crt")
    val key = folder.resolve("tls.key")

    fun write(leaf: HeldCertificate, vararg issuers: HeldCertificate) = apply {
        key.writeText(leaf.privateKeyPkcs8Pem())
        certificates.writeText(listOf(leaf, *issuers).joinToString("") { it.certificatePem() })
    }

    fun reloading(interval: Duration = Duration.ZERO): Tls =
        trusting.withReloadInterval(interval).withReloadingClientPem(certificates.toPath(), key.toPath())
}

private suspend fun warningsDuring(block: suspend () -> Unit) = loggedDuring(block).filter { "stays in use" in it }

class ReloadTest :
    FunSpec({
        val ada = issued { commonName("ada") }
        val bob = issued { commonName("bob") }
        val root = issued { commonName("root").certificateAuthority(1).signedBy(null) }
        val middle = issued { commonName("middle").certificateAuthority(0).signedBy(root) }
        val oldLeaf = issued { commonName("old").keyPair(ada.keyPair).signedBy(middle) }
        val newLeaf = issued { commonName("new").keyPair(bob.keyPair).signedBy(middle) }
        val server = autoClose(MutualTlsServer(root))
        val nginx = autoClose(Nginx())
        val ws = autoClose(WsServer())

        fun files(leaf: HeldCertificate, vararg issuers: HeldCertificate) = PairFiles(tempdir()).write(leaf, *issuers)

        suspend fun KyClient.shown() = get<String>(server.url)

        onEachEngine("a rotated pair is shown on a new connection, and an unchanged one keeps the old") { client ->
            val files = files(ada)
            val once = trusting.withClientPem(files.certificates.toPath(), files.key.toPath())
            val api = client.extend { tls = files.reloading() }
            api.shown() shouldBe "ada"
            files.write(ada)
            api.shown() shouldBe "ada"
            (server.ports.takeLast(2).distinct().size == 1) shouldBe !has(Quirk.NO_HTTP_2)
            files.write(bob)
            api.shown() shouldBe "bob"
            client.extend { tls = once }.shown() shouldBe "ada"
        }

        onEachEngine("nginx sees the rotation too", nginx.available) { client ->
            val files = files(ada)
            val api = client.extend { tls = files.reloading() }
            for ((name, pair) in listOf("ada" to ada, "bob" to bob, "ada" to ada)) {
                files.write(pair)
                api.get<String>(nginx.url(Nginx.Site.CLIENT_CERTIFICATE) + "about") shouldContain "CN=$name"
            }
        }

        onEachEngine("a rotation leaves an HTTP/2 connection behind", nginx.available) { client ->
            val files = files(ada)
            val api = client.extend { tls = files.reloading() }
            suspend fun connection() = api.get<String>(nginx.url(Nginx.Site.HTTP_2) + "about").split(" ").last()
            val before = connection()
            files.write(bob)
            connection() shouldNotBe before
        }

        onEachEngine("each state of a half-written pair keeps the last good one, with one warning") { client ->
            val chain = newLeaf.certificatePem() + middle.certificatePem()
            val secret = newLeaf.privateKeyPkcs8Pem()
            val files = files(oldLeaf, middle)
            val api = client.extend { tls = files.reloading() }
            for ((reason, damage) in listOf<Pair<String, PairFiles.() -> Unit>>(
                "does not belong" to { key.writeText(oldLeaf.privateKeyPkcs8Pem()) },
                "cut short" to { certificates.writeText(chain.dropLast(200)) },
                "half written" to { certificates.writeText(newLeaf.certificatePem()) },
                "no -----BEGIN CERTIFICATE" to { certificates.writeText("") },
                "cut short" to { key.writeText(secret.take(900)) },
                "no PRIVATE KEY" to { key.writeText("") },
                "NoSuchFileException" to { key.delete() },
            )) {
                withClue(reason) {
                    files.write(oldLeaf, middle)
                    api.shown() shouldBe "old"
                    files.write(newLeaf, middle).damage()
                    val warning = warningsDuring { repeat(2) { api.shown() shouldBe "old" } }.single()
                    warning shouldContain reason
                    warning shouldContain files.key.path
                    warning shouldNotContain secret.lines()[5]
                }
            }
            files.write(newLeaf, middle)
            api.shown() shouldBe "new"
        }

        test("a chain that is cut at any byte is never taken") {
            val chain = newLeaf.certificatePem() + middle.certificatePem().trimEnd()
            val files = files(oldLeaf, middle)
            val reloading = files.reloading()
            val api = ky.create {
                engine = MockEngine.create().on("GET", "/", MockReply.text("ok"))
                tls = reloading
                clock = clockOf { 0 }
            }
            files.key.writeText(newLeaf.privateKeyPkcs8Pem())
            for (length in 0..chain.length) {
                files.certificates.writeText(chain.take(length))
                api.get(server.url)
                val leaf = checkNotNull(reloading.keyManager()).getCertificateChain("client").first()
                withClue(length) { leaf shouldBe (if (length < chain.length) oldLeaf else newLeaf).certificate }
            }
        }

        test("a shorter chain counts at once if it has the same root, and else when it has lasted") {
            val time = AtomicLong()
            val files = files(oldLeaf, middle, root)
            val api = ky.create {
                tls = files.reloading()
                clock = clockOf(time::get)
            }
            files.write(newLeaf, middle)
            api.shown() shouldBe "new"
            files.write(ada)
            api.shown() shouldBe "new"
            time.addAndGet(10_000)
            api.shown() shouldBe "ada"

            files.write(oldLeaf, middle)
            api.shown() shouldBe "old"
            files.write(bob).run { listOf(key, certificates) }.forEach { it.setLastModified(1000) }
            api.shown() shouldBe "bob"
        }

        onEachEngine("a swap of Kubernetes' link is followed, though the times are the same") { client ->
            val folder = tempdir().toPath()
            fun publish(version: String, pair: HeldCertificate) {
                val files = PairFiles(Files.createDirectory(folder.resolve(version)).toFile()).write(pair)
                listOf(files.key, files.certificates).forEach { it.setLastModified(1000) }
                val link = Files.createSymbolicLink(folder.resolve("..data_tmp"), Path.of(version))
                Files.move(link, folder.resolve("..data"), ATOMIC_MOVE)
            }
            publish("..1", ada)
            listOf("tls.crt", "tls.key").forEach { Files.createSymbolicLink(folder.resolve(it), Path.of("..data", it)) }
            val api = client.extend { tls = PairFiles(folder.toFile()).reloading() }
            api.shown() shouldBe "ada"
            publish("..2", bob)
            api.shown() shouldBe "bob"
        }

        test("the files are read once an interval, by the client's clock, also when that is set back") {
            val time = AtomicLong(1_000_000)
            val files = files(ada)
            val api = ky.create {
                tls = files.reloading(Duration.ofMinutes(1))
                clock = clockOf(time::get)
            }
            api.shown() shouldBe "ada"
            files.write(bob)
            time.addAndGet(59_999)
            api.shown() shouldBe "ada"
            time.addAndGet(1)
            coroutineScope { List(8) { async { api.shown() } }.awaitAll() }.toSet() shouldBe setOf("bob")
            files.write(ada)
            time.set(0)
            api.shown() shouldBe "ada"
        }

        onEachEngine("a new authority counts at once, and one that is gone until its loss has lasted") { client ->
            val time = AtomicLong()
            val other = issued("localhost") { keyPair(local.keyPair).signedBy(root) }
            val bundle = tempdir().resolve("ca.pem").apply { writeText(authority.certificatePem()) }
            val api = client.extend {
                tls = Tls.system().withReloadingTrustedPem(bundle.toPath()).withoutSystemTrust()
                    .withReloadInterval(Duration.ZERO)
                clock = clockOf(time::get)
            }
            tlsServer(local).use { old ->
                tlsServer(other).use { new ->
                    suspend fun reached() = listOf(old, new).filter {
                        runCatching { api.get(it.https()) }.onFailure { e -> if (e !is NetworkException) throw e }
                            .isSuccess
                    }
                    reached() shouldBe listOf(old)
                    bundle.writeText(root.certificatePem().dropLast(99))
                    reached() shouldBe listOf(old)
                    bundle.writeText(root.certificatePem())
                    reached() shouldBe listOf(old, new)
                    time.addAndGet(5_000)
                    bundle.writeText("# written again\n" + root.certificatePem())
                    reached() shouldBe listOf(old, new)
                    time.addAndGet(5_000)
                    bundle.writeText("# and again\n" + root.certificatePem())
                    reached() shouldBe listOf(new)
                }
            }
        }

        onEachEngine("a running call finishes with the old pair") { client ->
            val files = files(ada)
            val api = client.extend { tls = files.reloading() }
            val arrived = CompletableDeferred<Unit>()
            val release = CountDownLatch(1)
            MutualTlsServer { path, name ->
                if (path == "/slow" && arrived.complete(Unit)) release.await()
                Answer(200, name)
            }.use { own ->
                coroutineScope {
                    val running = async { api.get<String>(own.url + "slow") }
                    arrived.await()
                    files.write(bob)
                    api.get<String>(own.url) shouldBe "bob"
                    release.countDown()
                    running.await() shouldBe "ada"
                }
            }
        }

        onEachEngine("a retry and a reconnecting event stream take the new pair") { client ->
            val files = files(ada)
            val api = client.extend { tls = files.reloading() }
            MutualTlsServer { path, name ->
                files.write(bob)
                when (path) {
                    "/events" -> Answer(200, "retry: 1\ndata: $name\n\n", "text/event-stream")
                    else -> Answer(if (name == "ada") 503 else 200, name)
                }
            }.use { own ->
                api.get<String>(own.url) shouldBe "bob"
                own.ports.size shouldBe 2
                files.write(ada)
                api.events(own.url + "events").map { it.data() }.take(2).toList() shouldBe listOf("ada", "bob")
            }
        }

        onEachEngine("a reconnecting WebSocket takes the new pair", nginx.available && ws.available) { client ->
            val files = files(ada)
            val target = "ws/${ws.port}${ws.at("obey").target}"
            val url = nginx.url(Nginx.Site.CLIENT_CERTIFICATE).replace("https", "wss") + target
            // nginx does not know the root of the new pair, and says so with a 400.
            shouldThrow<HttpStatusException> {
                client.webSocket(url, { tls = files.reloading() }, onReconnect = {}) {
                    files.write(root)
                    send("drop")
                    receive()
                }
            }.status shouldBe 400
        }

        test("a reply that was cached for the old pair does not answer for the new one") {
            val files = files(ada)
            val api = ky.create {
                tls = files.reloading()
                cache()
            }
            api.shown() shouldBe "ada"
            files.write(bob)
            api.shown() shouldBe "bob"
        }

        onEachEngine("a supplier's settings are followed, with what is set on top of them") { client ->
            fun showing(pair: HeldCertificate) =
                Tls.system().withClientPem(pair.certificatePem(), pair.privateKeyPkcs8Pem())
            val latest = AtomicReference(showing(ada))
            val api = client.extend { tls = Tls.following(latest::get).withTrustedPem(authority.certificatePem()) }
            repeat(2) { api.shown() shouldBe "ada" }
            (server.ports.takeLast(2).distinct().size == 1) shouldBe !has(Quirk.NO_HTTP_2)
            latest.set(showing(bob))
            api.shown() shouldBe "bob"
            val files = files(bob)
            latest.set(files.reloading())
            files.write(ada)
            api.shown() shouldBe "ada"
        }

        for (wire in Wire.entries) {
            test("an engine lets go of all that it kept for the old pair [$wire]") {
                // The pools of these two close a connection when it has been idle for long enough.
                val briefly = Duration.ofMillis(50)
                when (wire) {
                    Wire.OKHTTP -> OkHttpEngine.create(5, briefly)
                    Wire.NETTY -> NettyEngine.create { it.keepAlive(briefly) }
                    else -> wire.create()
                }.use { own ->
                    val files = files(ada)
                    val reloading = files.reloading()
                    val api = ky.create {
                        engine = own
                        tls = reloading
                    }
                    api.shown() shouldBe "ada"
                    val old = WeakReference(reloading.trustManager())
                    files.write(bob)
                    api.shown() shouldBe "bob"
                    eventually(20.seconds) {
                        System.gc()
                        old.get() shouldBe null
                    }
                }
            }
        }

        test("no file is read on the caller's thread, and a pair that was replaced is not read at all") {
            val files = files(ada)
            val reloading = files.reloading()
            Wire.NETTY.withClient { client ->
                val caller = Thread.currentThread().name.substringBefore(" @")
                val readers = files.folder.threadsUsingFiles { client.extend { tls = reloading }.shown() }
                readers.shouldNotBeEmpty()
                readers shouldNotContain caller
                readers.forEach { it shouldContain "ky-call" }
                files.key.delete()
                warningsDuring {
                    client.extend { tls = reloading.withoutClientCertificate() }.shown() shouldBe "none"
                } shouldBe emptyList()
            }
        }

        test("a read that hangs holds calls up once, and then they go on with the last good pair") {
            val files = files(ada)
            val api = ky.create {
                tls = files.reloading()
                scheduler = Scheduler { wait, task ->
                    if (wait == Duration.ofSeconds(5)) task.run()
                    Scheduler.Ticket {}
                }
            }
            files.key.delete()
            ProcessBuilder("mkfifo", files.key.path).start().waitFor() shouldBe 0
            warningsDuring { repeat(2) { api.shown() shouldBe "ada" } }.single() shouldContain "more than 5 s"
            files.key.writeText(ada.privateKeyPkcs8Pem())
        }

        test("files that are unusable at the start, and a negative interval, are refused at once") {
            val files = files(ada).apply { key.writeText(bob.privateKeyPkcs8Pem()) }
            shouldThrow<IllegalArgumentException> { files.reloading() }.message shouldContain "does not belong"
            shouldThrow<IllegalArgumentException> {
                trusting.withReloadingTrustedPem(Path.of("none.pem"))
            }.message shouldContain "Cannot read"
            shouldThrow<IllegalArgumentException> { trusting.withReloadInterval(Duration.ofNanos(-1)) }
        }
    })
