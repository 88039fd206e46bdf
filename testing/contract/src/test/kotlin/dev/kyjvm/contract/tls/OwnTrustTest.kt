package dev.kyjvm.contract.tls

import dev.kyjvm.KyClient
import dev.kyjvm.NetworkException
import dev.kyjvm.contract.Limit
import dev.kyjvm.contract.Quirk
import dev.kyjvm.contract.authority
import dev.kyjvm.contract.https
import dev.kyjvm.contract.issued
import dev.kyjvm.contract.local
import dev.kyjvm.contract.onEachEngine
import dev.kyjvm.contract.tlsServer
import dev.kyjvm.contract.trusting
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Tls
import dev.kyjvm.internal.tls.TlsSetup
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import okhttp3.CertificatePinner
import okhttp3.tls.HandshakeCertificates
import okhttp3.tls.HeldCertificate
import java.net.Socket
import java.security.KeyStore
import java.security.MessageDigest
import java.security.Principal
import java.security.cert.CertificateException
import java.security.cert.X509Certificate
import java.util.HexFormat
import javax.net.ssl.SSLEngine
import javax.net.ssl.SSLSocket
import javax.net.ssl.X509ExtendedKeyManager
import javax.net.ssl.X509ExtendedTrustManager
import javax.net.ssl.X509KeyManager
import javax.net.ssl.X509TrustManager

private class Judge(private val check: (Array<X509Certificate>) -> Unit = {}) : X509TrustManager {
    override fun checkServerTrusted(chain: Array<X509Certificate>, authType: String) = check(chain)

    override fun checkClientTrusted(chain: Array<X509Certificate>, authType: String) = Unit

    override fun getAcceptedIssuers(): Array<X509Certificate>? = null
}

/** Accepts every chain, and notes for which host. */
private class HostNoter :
    X509ExtendedTrustManager(),
    X509TrustManager by Judge() {
    @Volatile
    var host = "no connection"

    override fun checkServerTrusted(chain: Array<X509Certificate>, authType: String, socket: Socket) {
        host = (socket as SSLSocket).handshakeSession.peerHost
    }

    override fun checkServerTrusted(chain: Array<X509Certificate>, authType: String, engine: SSLEngine) {
        host = engine.peerHost
    }

    override fun checkClientTrusted(chain: Array<X509Certificate>, authType: String, socket: Socket) = Unit

    override fun checkClientTrusted(chain: Array<X509Certificate>, authType: String, engine: SSLEngine) = Unit
}

private fun HeldCertificate.pin() = CertificatePinner.pin(certificate)

private fun HeldCertificate.keyManager() = HandshakeCertificates.Builder().heldCertificate(this).build().keyManager

private fun storeOf(vararg authorities: HeldCertificate) = KeyStore.getInstance("PKCS12").apply {
    load(null, null)
    authorities.forEach { setCertificateEntry("ca${size()}", it.certificate) }
}

private suspend fun KyClient.reaches(server: TestServer, trust: Tls) =
    server.use { get<String>(it.https()) { tls = trust } shouldBe "ok" }

/** Returns the message. A rejection sends nothing, and is tried neither again nor on another engine. */
private suspend fun KyClient.rejects(server: TestServer, trust: Tls): String? = server.use {
    val error = shouldThrow<NetworkException> { get(server.https()) { tls = trust } }
    server.received() shouldBe emptyList()
    server.connectionsAccepted() shouldBe 1
    error.message
}

class OwnTrustTest :
    FunSpec({
        val system = Tls.system()
        val stranger = issued("localhost") { signedBy(null) }
        val otherHost = issued("other.test") { keyPair(local.keyPair) }
        val expired = issued("localhost") { keyPair(local.keyPair).validityInterval(0, 1000) }
        val ada = issued { commonName("ada") }
        val server = autoClose(MutualTlsServer())

        onEachEngine("without the system's trust only the given authorities count, in any order") { api ->
            val file = tempfile().apply { outputStream().use { storeOf(authority).store(it, "pw".toCharArray()) } }
            System.setProperty("javax.net.ssl.trustStore", file.path)
            System.setProperty("javax.net.ssl.trustStorePassword", "pw")
            try {
                val pem = stranger.certificatePem()
                api.reaches(tlsServer(local), system.withTrustedKeyStore(storeOf(stranger)))
                for (exclusive in listOf(
                    system.withoutSystemTrust().withTrustedPem(pem),
                    system.withTrustedPem(pem).withoutSystemTrust(),
                    system.withTrustedKeyStore(storeOf(stranger)).withoutSystemTrust(),
                )) {
                    api.reaches(tlsServer(stranger), exclusive)
                    api.rejects(tlsServer(local), exclusive)
                }
                api.rejects(tlsServer(local), system.withoutSystemTrust()) shouldContain "has left no authority"
            } finally {
                System.clearProperty("javax.net.ssl.trustStore")
                System.clearProperty("javax.net.ssl.trustStorePassword")
            }
        }

        onEachEngine("a trust manager judges the chain, and its reason is in the error") { api ->
            val platforms = HandshakeCertificates.Builder().addTrustedCertificate(authority.certificate).build()
            api.reaches(tlsServer(local), system.withTrustManager(platforms.trustManager))
            api.rejects(tlsServer(stranger), system.withTrustManager(platforms.trustManager))
            api.reaches(tlsServer(stranger), system.withTrustManager(Judge()))
            for (failure in listOf(CertificateException("revoked"), IllegalStateException("revoked"))) {
                api.rejects(tlsServer(local), system.withTrustManager(Judge { throw failure })) shouldContain "revoked"
            }
        }

        onEachEngine("an extended trust manager is shown the connection") { api ->
            val manager = HostNoter()
            api.reaches(tlsServer(stranger), system.withTrustManager(manager))
            manager.host shouldBe if (has(Quirk.SHOWS_A_TRUST_MANAGER_NO_CONNECTION)) "no connection" else "localhost"
        }

        onEachEngine("the name, the dates and the pins hold whatever a trust manager accepts") { api ->
            for (manager in listOf(Judge(), HostNoter())) {
                val lax = system.withTrustManager(manager)
                api.rejects(tlsServer(otherHost), lax)
                api.rejects(tlsServer(expired), lax)
                api.rejects(tlsServer(stranger), lax.withPins("localhost", local.pin())) shouldContain "is pinned"
                api.reaches(tlsServer(local, "127.0.0.1", authority), lax.withPins("localhost", authority.pin()))
            }
        }

        onEachEngine("a pinned certificate that has signed nothing does not count, even if the manager sorts") { api ->
            val (real, twin) = List(2) { issued { commonName("ca").certificateAuthority(0).signedBy(null) } }
            val leaf = issued("localhost") { keyPair(local.keyPair).signedBy(real) }
            val pinned = system.withTrustManager(Judge { it.reverse() }).withPins("localhost", twin.pin())
            api.rejects(tlsServer(leaf, "127.0.0.1", twin), pinned) shouldContain "is pinned"
        }

        onEachEngine("a key manager chooses the certificate, plain or extended", limit = Limit.KEY_MANAGER) { api ->
            val full = ada.keyManager()
            val plain = object : X509KeyManager by full {}
            val forSocketsAlone = object : X509ExtendedKeyManager(), X509KeyManager by full {}
            val choosingNone = object : X509KeyManager by full {
                override fun chooseClientAlias(types: Array<String>, issuers: Array<Principal>?, socket: Socket?) = null
            }
            listOf(full, plain, forSocketsAlone, choosingNone).map { manager ->
                api.get<String>(server.url) { tls = trusting.withKeyManager(manager) }
            } shouldBe listOf("ada", "ada", "ada", "none")
        }

        onEachEngine("a key manager that fails ends the call with its reason", limit = Limit.KEY_MANAGER) { api ->
            val broken = object : X509KeyManager by ada.keyManager() {
                override fun getPrivateKey(alias: String) = error("the card is out")
            }
            val failure = runCatching {
                api.get(server.url) { tls = trusting.withKeyManager(broken) }
            }.exceptionOrNull()
            if (failure !is NetworkException) throw checkNotNull(failure)
            failure.attempts shouldBe 1
            failure.message shouldContain "the card is out"
        }

        onEachEngine("the last client certificate that is set replaces a key manager") { api ->
            val managed = trusting.withKeyManager(ada.keyManager())
            api.get<String>(server.url) { tls = managed.withoutClientCertificate() } shouldBe "none"
        }

        test("settings that contradict a trust manager are refused, in either order") {
            val file = tempfile().apply { writeText(authority.certificatePem()) }.toPath()
            for (setting in listOf<Tls.() -> Tls>(
                { withTrustedPem(file) },
                { withReloadingTrustedPem(file) },
                { withTrustedKeyStore(storeOf(authority)) },
                { withInsecureTrustOfAnyServer() },
            )) {
                shouldThrow<IllegalStateException> { system.setting().withTrustManager(Judge()) }
                shouldThrow<IllegalStateException> { system.withTrustManager(Judge()).setting() }.message shouldContain
                    "withTrustManager"
            }
        }

        test("a trust store that is empty or not loaded is refused") {
            shouldThrow<IllegalArgumentException> { system.withTrustedKeyStore(storeOf()) }.message shouldContain
                "no certificate"
            shouldThrow<IllegalArgumentException> {
                system.withTrustedKeyStore(KeyStore.getInstance("PKCS12"))
            }.message shouldContain "is it loaded"
        }

        test("the cache tells the settings apart") {
            val api = ky.create { cache() }
            val settings = listOf(
                trusting,
                trusting.withoutSystemTrust(),
                system.withTrustManager(Judge()),
                system.withTrustManager(Judge()),
                trusting.withKeyManager(ada.keyManager()),
                trusting.withKeyManager(local.keyManager()),
            )
            MutualTlsServer().use { own ->
                repeat(2) { settings.forEach { setting -> api.get(own.url) { tls = setting } } }
                own.ports.size shouldBe settings.size
            }
        }

        test("settings of the first release keep the fingerprint by which stored replies are found") {
            fun digest(bytes: ByteArray) = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes))
            val tls = trusting.withClientPem(
                ada.certificatePem(),
                ada.privateKeyPkcs8Pem(),
            ).withPins("a.test", ada.pin())
            val signatures = listOf(ada, authority).joinToString(" ") { digest(it.certificate.signature) }
            val pins = "[a.test[${ada.pin().removePrefix("sha256/")}]]"
            TlsSetup.of(tls).fingerprint() shouldBe digest("$signatures $pins true".toByteArray())
            TlsSetup.of(system).fingerprint() shouldBe digest("  [] true".toByteArray())
        }
    })
