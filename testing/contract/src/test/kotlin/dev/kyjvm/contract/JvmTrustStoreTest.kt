package dev.kyjvm.contract

import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Tls
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.shouldBe
import java.io.File
import java.security.KeyStore

private const val STORE = "javax.net.ssl.trustStore"
private const val PASSWORD = "open-sesame"

private inline fun withTrustStore(file: File, block: () -> Unit) {
    System.setProperty(STORE, file.path)
    System.setProperty("${STORE}Password", PASSWORD)
    try {
        block()
    } finally {
        System.clearProperty(STORE)
        System.clearProperty("${STORE}Password")
    }
}

class JvmTrustStoreTest :
    FunSpec({
        // A new file each time, since the JDK reports a damaged store only once.
        fun damaged() = tempfile().apply { writeText("no key store") }
        val stranger = issued("elsewhere") { signedBy(null) }.certificatePem()

        test("CIO leaves the JVM's trust store unread where an added authority vouches for the server") {
            tlsServer(local).use { server ->
                withTrustStore(damaged()) {
                    val own = Tls.system().withTrustedPem(authority.certificatePem())
                    Wire.CIO.withClient { it.get(server.https()) { tls = own }.status() } shouldBe 200
                }
            }
        }

        test("an engine's trust manager has read the trust store before any handshake") {
            withTrustStore(damaged()) {
                shouldThrow<IllegalStateException> { Tls.system().withTrustedPem(stranger).trustManager() }
            }
        }

        onEachEngine("the JVM's trust store vouches where no added authority does") { client ->
            val store = KeyStore.getInstance("PKCS12").apply {
                load(null, null)
                setCertificateEntry("ca", authority.certificate)
            }
            val file = tempfile().apply { outputStream().use { store.store(it, PASSWORD.toCharArray()) } }
            tlsServer(local).use { server ->
                withTrustStore(file) {
                    client.get(server.https()) { tls = Tls.system().withTrustedPem(stranger) }.status() shouldBe 200
                }
            }
        }
    })
