package dev.kyjvm.contract

import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Tls
import dev.kyjvm.http.Body
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import okhttp3.tls.certificatePem
import java.io.File
import java.net.Socket
import java.security.KeyStore
import java.security.Principal
import java.security.PrivateKey
import java.security.cert.X509Certificate
import javax.net.ssl.SSLContext
import javax.net.ssl.X509KeyManager

/** One that is signed by an algorithm which Ktor does not know. */
private fun unusualCertificate(folder: File): X509Certificate {
    val store = folder.resolve("store.p12")
    val keytool = listOf("${System.getProperty("java.home")}/bin/keytool", "-genkeypair", "-keystore", store.path) +
        "-storepass secret -alias a -keyalg RSA -sigalg SHA224withRSA -dname CN=a -ext san=dns:localhost".split(" ")
    ProcessBuilder(keytool).start().waitFor() shouldBe 0
    return KeyStore.getInstance(store, "secret".toCharArray()).getCertificate("a") as X509Certificate
}

/** A key store would refuse a chain whose certificates have nothing to do with each other. */
private class Showing(private val chain: Array<X509Certificate>, private val key: PrivateKey) : X509KeyManager {
    override fun chooseServerAlias(keyType: String, issuers: Array<Principal>?, socket: Socket?) = "a".takeIf {
        keyType ==
            "RSA"
    }

    override fun getCertificateChain(alias: String) = chain

    override fun getPrivateKey(alias: String) = key

    override fun getServerAliases(keyType: String, issuers: Array<Principal>?) = null

    override fun getClientAliases(keyType: String, issuers: Array<Principal>?) = null

    override fun chooseClientAlias(keyTypes: Array<String>, issuers: Array<Principal>?, socket: Socket?) = null
}

/** The faults of older versions of Ktor that the default engine keeps from its users. */
class OlderKtorTest :
    FunSpec({
        onEachEngine("a server must hold the key of the first certificate that it shows") { client ->
            val genuine = unusualCertificate(tempdir())
            val impostor = issued("localhost") { signedBy(null) }
            val showing = Showing(arrayOf(genuine, impostor.certificate), impostor.keyPair.private)
            val tls = SSLContext.getInstance("TLS").apply { init(arrayOf(showing), null, null) }
            TestServer.start(tls.serverSocketFactory) { Reply.ok("") }.use { server ->
                val trusting = client.extend { this.tls = Tls.system().withTrustedPem(genuine.certificatePem()) }
                shouldThrow<NetworkException> { trusting.get(server.https("localhost")) }
                server.received().shouldBeEmpty()
            }
        }

        test("an upload that can fill its socket is kept from a Ktor that would spin on it") {
            TestServer.start(Reply.ok("")).use { server ->
                Wire.CIO.withClient { it.post(server.url("/")) { body(Body.of(ByteArray(100_000))) } }
                val wentByCio = server.received().single().header("Connection") == "close"
                wentByCio shouldBe !isOldestKtor
            }
        }

        test("after a chunk extension that Ktor cannot read, the retry goes by the JDK's client") {
            val reply = Reply.raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2;a=b\r\nok\r\n0\r\n\r\n")
            TestServer.start(reply).use { server ->
                Wire.CIO.withClient { it.get<String>(server.url("/")) } shouldBe "ok"
                server.received().size shouldBe if (isOldestKtor) 2 else 1
            }
        }
    })
