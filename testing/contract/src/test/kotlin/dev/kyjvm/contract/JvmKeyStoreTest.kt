package dev.kyjvm.contract

import com.sun.net.httpserver.HttpsConfigurator
import com.sun.net.httpserver.HttpsExchange
import com.sun.net.httpserver.HttpsParameters
import com.sun.net.httpserver.HttpsServer
import dev.kyjvm.KyClient
import dev.kyjvm.NetworkException
import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Tls
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.shouldBe
import io.kotest.matchers.shouldNotBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.runBlocking
import okhttp3.tls.HandshakeCertificates
import okhttp3.tls.HeldCertificate
import java.net.InetSocketAddress
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import java.security.KeyStore
import java.security.Security

private const val PASSWORD = "open-sesame"

/** Asks for a certificate that [authority] has signed, and answers with its subject, or with "none". */
private class WhoAmI : AutoCloseable {
    private val server = HttpsServer.create(InetSocketAddress("127.0.0.1", 0), 0).apply {
        val context = HandshakeCertificates.Builder().heldCertificate(local)
            .addTrustedCertificate(authority.certificate).build().sslContext()
        httpsConfigurator = object : HttpsConfigurator(context) {
            override fun configure(parameters: HttpsParameters) =
                parameters.setSSLParameters(context.defaultSSLParameters.apply { wantClientAuth = true })
        }
        createContext("/") { exchange ->
            val name = runCatching { (exchange as HttpsExchange).sslSession.peerPrincipal.name }.getOrDefault("none")
            exchange.responseHeaders.add("Cache-Control", "max-age=600")
            exchange.sendResponseHeaders(200, name.length.toLong())
            exchange.responseBody.use { it.write(name.toByteArray()) }
        }
        start()
    }

    val url = "https://127.0.0.1:${server.address.port}/"

    override fun close() = server.stop(0)
}

/** Sets javax.net.ssl properties. The block gets a new Tls, since each reads the key store once. */
private suspend fun <T> withProperties(properties: Map<String, String>, block: suspend (Tls) -> T): T {
    properties.forEach { (name, value) -> System.setProperty("javax.net.ssl.$name", value) }
    try {
        return block(Tls.system().withTrustedPem(authority.certificatePem()))
    } finally {
        properties.keys.forEach { System.clearProperty("javax.net.ssl.$it") }
    }
}

class JvmKeyStoreTest :
    FunSpec({
        val server = autoClose(WhoAmI())
        val ada = issued { commonName("ada") }
        val bob = issued { commonName("bob") }
        val eve = issued { commonName("eve").ecdsa256() }
        val strangers = List(2) { issued { commonName("stranger$it").signedBy(null) } }

        fun storeOf(vararg keys: HeldCertificate, type: String = "PKCS12", keyPassword: String = PASSWORD) =
            KeyStore.getInstance(type).run {
                load(null, null)
                setCertificateEntry("authority", authority.certificate)
                keys.forEachIndexed { i, held ->
                    setKeyEntry("key$i", held.keyPair.private, keyPassword.toCharArray(), arrayOf(held.certificate))
                }
                val file = tempfile().apply { outputStream().use { store(it, PASSWORD.toCharArray()) } }
                mapOf("keyStore" to file.path, "keyStorePassword" to PASSWORD)
            }

        suspend fun KyClient.shows(chosen: Tls) = get<String>(server.url) { tls = chosen }

        test("with no option set, each engine shows the certificate that the JDK's client shows") {
            val store = storeOf(strangers[0], bob, ada, strangers[1])
            val flags = (store + store.mapKeys { it.key.replace("keyStore", "trustStore") })
                .map { (name, value) -> "-Djavax.net.ssl.$name=$value" }
            val shown = runWithHeap("128m", KeyStoreProgram::class.java, server.url, flags = flags).trim().lines()
            shown.first() shouldContain Regex("^CN=(ada|bob)$")
            shown shouldBe List(Wire.entries.size + 2) { shown.first() }
        }

        for ((what, properties, shown) in listOf(
            Triple("a PKCS#12 file", storeOf(ada), "CN=ada"),
            Triple("a JKS file without a type", storeOf(ada, type = "JKS"), "CN=ada"),
            Triple(
                "a type and a provider",
                storeOf(ada, type = "JCEKS") + mapOf("keyStoreType" to "JCEKS", "keyStoreProvider" to "SunJCE"),
                "CN=ada",
            ),
            Triple("keys of several issuers", storeOf(strangers[0], bob, strangers[1]), "CN=bob"),
            Triple("no key of the server's issuers", storeOf(strangers[0]), "none"),
            Triple("a store without keys", storeOf(), "none"),
            Triple("the file NONE", mapOf("keyStore" to "NONE"), "none"),
            Triple("an empty file name", mapOf("keyStore" to "", "keyStorePassword" to PASSWORD), "none"),
            Triple("an empty type", storeOf(ada) + ("keyStoreType" to ""), "none"),
        )) {
            onEachEngine("the properties are obeyed: $what") { api ->
                withProperties(properties) { api.shows(it) } shouldBe shown
            }
        }

        onEachEngine("an EC key is shown, or refused with the reason") { api ->
            withProperties(storeOf(eve)) { tls ->
                if (has(Quirk.REFUSES_AN_EC_KEY_OF_THE_JVM)) {
                    shouldThrow<IllegalArgumentException> { api.shows(tls) }.message shouldContain
                        "javax.net.ssl.keyStore has another kind"
                } else {
                    api.shows(tls) shouldBe "CN=eve"
                }
            }
        }

        onEachEngine("a token is opened once, with its PIN, off the caller's thread") { api ->
            val tokens = listOf(FakeToken("first", bob), FakeToken("second", ada)).onEach(Security::addProvider)
            val properties = mapOf(
                "keyStore" to "NONE",
                "keyStoreType" to "PKCS11",
                "keyStoreProvider" to "second",
                "keyStorePassword" to "1234",
            )
            try {
                val caller = Thread.currentThread()
                val cached = api.extend { cache() }
                withProperties(properties) { listOf(cached.shows(it), api.shows(it)) } shouldBe List(2) { "CN=ada" }
                tokens[1].loadedOn.single() shouldNotBe caller
            } finally {
                tokens.forEach { Security.removeProvider(it.name) }
            }
        }

        onEachEngine("a certificate of the options, or none, replaces the JVM's, which is then not read") { api ->
            for (properties in listOf(storeOf(ada), mapOf("keyStore" to "absent.p12"))) {
                withProperties(properties) {
                    api.shows(it.withClientPem(bob.certificatePem(), bob.privateKeyPkcs8Pem())) shouldBe "CN=bob"
                    api.shows(it.withoutClientCertificate().withInsecureTrustOfAnyServer()) shouldBe "none"
                }
            }
        }

        val faults = mapOf(
            "FileNotFoundException" to mapOf("keyStore" to "absent.p12"),
            "password was incorrect" to storeOf(ada) + ("keyStorePassword" to "$PASSWORD!"),
            "UnrecoverableKeyException" to storeOf(ada, type = "JKS", keyPassword = "other"),
            "nothing not found" to mapOf("keyStoreType" to "nothing"),
            "NoSuchProviderException" to mapOf("keyStoreProvider" to "nobody"),
            "must be NONE" to storeOf(ada) + ("keyStoreType" to "PKCS11"),
        )
        onEachEngine("a store that cannot be read fails HTTPS at once with the reason, and spares plain HTTP") { api ->
            for ((reason, properties) in faults) {
                withProperties(properties) { broken ->
                    val error = withClue(reason) { shouldThrow<NetworkException> { api.shows(broken) } }
                    error.message shouldContain "javax.net.ssl.keyStore"
                    error.message shouldContain reason
                    error.stackTraceToString() shouldNotContain PASSWORD
                    error.attempts shouldBe 1
                    TestServer.start(Reply.ok("ok")).use { api.get<String>(it.url("/")) { tls = broken } shouldBe "ok" }
                }
            }
        }

        test("clients with different key stores share no cached reply") {
            val api = ky.create { cache() }
            listOf(storeOf(ada), storeOf(bob), emptyMap()).map { properties ->
                withProperties(properties) { api.shows(it) }
            } shouldBe listOf("CN=ada", "CN=bob", "none")
        }
    })

object KeyStoreProgram {
    @JvmStatic
    fun main(args: Array<String>) = runBlocking {
        val request = HttpRequest.newBuilder(URI(args[0])).build()
        println(HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body())
        println(ky.get<String>(args[0]))
        for (wire in Wire.entries) println(wire.withClient { it.get<String>(args[0]) })
    }
}
