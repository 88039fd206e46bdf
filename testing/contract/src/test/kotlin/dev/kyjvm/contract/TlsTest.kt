package dev.kyjvm.contract

import dev.kyjvm.KyClient
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Proxies
import dev.kyjvm.engine.Tls
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.runBlocking
import okhttp3.CertificatePinner
import okhttp3.tls.HeldCertificate
import java.net.InetAddress
import java.net.ServerSocket
import java.nio.file.Path
import java.security.cert.CertificateException
import kotlin.time.Duration.Companion.milliseconds

private suspend fun KyClient.refuses(server: TestServer, host: String = "localhost", trust: Tls = trusting) {
    val error = shouldThrow<NetworkException> { get(server.https(host)) { tls = trust } }
    withClue(error) { generateSequence<Throwable>(error) { it.cause }.any { it is CertificateException } shouldBe true }
    error.attempts shouldBe 1
    server.received() shouldBe emptyList()
    server.connectionsAccepted() shouldBe 1
}

private fun HeldCertificate.pin() = CertificatePinner.pin(certificate)

class TlsTest :
    FunSpec({
        val stranger = issued("localhost") { signedBy(null) }

        for ((what, certificate, host) in listOf(
            Triple("an expired certificate", issued("localhost") { validityInterval(0, 1000) }, "localhost"),
            Triple("an expired one without names", issued { validityInterval(0, 1000) }, "localhost"),
            Triple("a self-signed certificate", stranger, "localhost"),
            Triple("a self-signed one without names", issued { signedBy(null) }, "localhost"),
            Triple("another host's certificate", issued("other.test"), "localhost"),
            Triple("another host's without names", issued { commonName("other.test") }, "localhost"),
            Triple("a common name alone", issued(), "localhost"),
            Triple("an address for a name", issued("127.0.0.1"), "localhost"),
            Triple("a name for an address", issued("localhost"), "127.0.0.1"),
        )) {
            onEachEngine("$what is refused") { api -> tlsServer(certificate).use { api.refuses(it, host) } }
        }

        onEachEngine("an unknown authority's error names the option that helps") { api ->
            tlsServer(stranger).use { server ->
                shouldThrow<NetworkException> { api.get("https://localhost:${server.port()}/") }.message shouldContain
                    "use Tls.withTrustedPem"
            }
        }

        onEachEngine("an extra authority counts only where it was given") { api ->
            tlsServer(local).use { api.refuses(it, trust = Tls.system()) }
            tlsServer(local).use { server ->
                for (
                host in listOf("localhost", "127.0.0.1")
                ) {
                    api.get<String>(server.https(host)) { tls = trusting } shouldBe "ok"
                }
                shouldThrow<NetworkException> { api.get(server.https()) }
            }
        }

        onEachEngine("IPv6 literals work") { api ->
            TestServer.start(
                javax.net.ServerSocketFactory.getDefault(),
                InetAddress.getByName("::1"),
            ) { Reply.ok("${it.header("Host")}") }
                .use { api.get<String>("http://[::1]:${it.port()}/") shouldBe "[::1]:${it.port()}" }
        }

        onEachEngine("IPv6 literals work over TLS", limit = Limit.IPV6_LITERAL_OVER_TLS) { api ->
            tlsServer(local, "::1").use { api.get<String>(it.https("[::1]")) { tls = trusting } shouldBe "ok" }
        }

        onEachEngine("a pin matches the leaf or its signer, and nothing that is merely appended") { api ->
            for (key in listOf(local, authority)) {
                tlsServer(local).use {
                    api.get<String>(it.https()) {
                        tls = trusting.withPins("localhost", stranger.pin(), key.pin())
                    } shouldBe "ok"
                }
            }
            val pinned = trusting.withPins("LOCALHOST", stranger.pin())
            tlsServer(local).use { api.refuses(it, trust = pinned) }
            tlsServer(local).use { api.get<String>(it.https("127.0.0.1")) { tls = pinned } shouldBe "ok" }
            val twin = issued {
                commonName("ca")
                certificateAuthority(0)
                signedBy(null)
            }
            val real = issued {
                commonName("ca")
                certificateAuthority(0)
                signedBy(null)
            }
            val trust = Tls.system().withTrustedPem(real.certificatePem()).withPins("localhost", twin.pin())
            tlsServer(issued("localhost") { signedBy(real) }, "127.0.0.1", twin).use { api.refuses(it, trust = trust) }
        }

        val insecure = Tls.system().withInsecureTrustOfAnyServer()
        onEachEngine("verification can be switched off, and pins still hold") { api ->
            tlsServer(stranger).use { api.get<String>(it.https()) { tls = insecure } shouldBe "ok" }
            tlsServer(stranger).use { api.refuses(it, trust = insecure.withPins("localhost", local.pin())) }
        }

        onEachEngine(
            "without verification, another host's certificate passes",
            limit = Limit.UNVERIFIED_HOST_NAME,
        ) { api ->
            tlsServer(issued("other.test")).use { api.get<String>(it.https()) { tls = insecure } shouldBe "ok" }
        }

        onEachEngine("a server that never shakes hands meets the timeout") { api ->
            ServerSocket(0, 1, InetAddress.getLoopbackAddress()).use { mute ->
                shouldThrow<RequestTimeoutException> {
                    api.get("https://localhost:${mute.localPort}/") { timeout = 500.milliseconds }
                }
            }
        }

        test("SSL_CERT_FILE and the proxy variables are read on request") {
            val file = tempfile().apply { writeText(authority.certificatePem()) }
            TestServer.start(Reply.ok("proxied")).use { proxy ->
                tlsServer(local).use { server ->
                    val environment = mapOf(
                        "SSL_CERT_FILE" to "$file",
                        "http_proxy" to proxy.origin(),
                        "https_proxy" to "",
                        "all_proxy" to "",
                        "no_proxy" to "",
                    )
                    runWithHeap(
                        "128m",
                        EnvironmentProgram::class.java,
                        server.https(),
                        environment = environment,
                    ) shouldBe "ok proxied".repeat(Wire.entries.size)
                }
            }
        }

        test("bad TLS settings are refused at once, without quoting a key") {
            val key = local.privateKeyPkcs8Pem()
            for ((message, setting) in mapOf<String, Tls.() -> Tls>(
                "no -----BEGIN CERTIFICATE" to { withTrustedPem(key) },
                "cut short" to { withTrustedPem(local.certificatePem() + local.certificatePem().take(99)) },
                "Cannot read" to { withTrustedPem(Path.of("none.pem")) },
                "does not belong" to { withClientPem(stranger.certificatePem(), key) },
                "encrypted" to { withClientPem(local.certificatePem(), key.replace(" PRIVATE", " ENCRYPTED PRIVATE")) },
                "A pin is sha256/" to { withPins("a.test", "sha1/abc") },
                "A pin is for a host" to { withPins("**.a.test", local.pin()) },
            )) {
                val error = shouldThrow<IllegalArgumentException> { Tls.system().setting() }
                error.message shouldContain message
                error.stackTraceToString() shouldNotContain key.lines()[3]
            }
        }
    })

object EnvironmentProgram {
    @JvmStatic
    fun main(args: Array<String>) = runBlocking {
        for (wire in Wire.entries) {
            val api = ky.create {
                engine = wire.create()
                tls = Tls.system().withSslCertFile()
                proxies = Proxies.fromEnvironment()
            }
            print(api.get<String>(args[0]) + " " + api.get<String>("http://127.0.0.1:1/"))
        }
    }
}
