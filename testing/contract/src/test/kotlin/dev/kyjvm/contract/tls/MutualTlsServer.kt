package dev.kyjvm.contract.tls

import com.sun.net.httpserver.HttpsConfigurator
import com.sun.net.httpserver.HttpsExchange
import com.sun.net.httpserver.HttpsParameters
import com.sun.net.httpserver.HttpsServer
import dev.kyjvm.contract.authority
import dev.kyjvm.contract.local
import okhttp3.tls.HandshakeCertificates
import okhttp3.tls.HeldCertificate
import java.net.InetSocketAddress
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.Executors

internal class Answer(val status: Int, val body: String, val type: String = "text/plain")

/** Asks for a certificate that [authority] or [otherRoot] has signed. The script is given its name, or "none". */
internal class MutualTlsServer(
    otherRoot: HeldCertificate = authority,
    script: (path: String, name: String) -> Answer = { _, name -> Answer(200, name) },
) : AutoCloseable {
    /** The client's port, for each request. */
    val ports = CopyOnWriteArrayList<Int>()

    private val threads = Executors.newCachedThreadPool()
    private val server = HttpsServer.create(InetSocketAddress("127.0.0.1", 0), 0).apply {
        val context = HandshakeCertificates.Builder().heldCertificate(local)
            .addTrustedCertificate(authority.certificate).addTrustedCertificate(otherRoot.certificate)
            .build().sslContext()
        httpsConfigurator = object : HttpsConfigurator(context) {
            override fun configure(parameters: HttpsParameters) =
                parameters.setSSLParameters(context.defaultSSLParameters.apply { wantClientAuth = true })
        }
        executor = threads
        createContext("/") { exchange ->
            val name = runCatching { (exchange as HttpsExchange).sslSession.peerPrincipal.name }.getOrDefault("none")
            ports += exchange.remoteAddress.port
            val answer = script(exchange.requestURI.path, name.removePrefix("CN="))
            exchange.responseHeaders.add("Cache-Control", "max-age=600")
            exchange.responseHeaders.add("Content-Type", answer.type)
            exchange.sendResponseHeaders(answer.status, answer.body.length.toLong())
            exchange.responseBody.use { it.write(answer.body.toByteArray()) }
        }
        start()
    }

    val url = "https://127.0.0.1:${server.address.port}/"

    override fun close() {
        server.stop(0)
        threads.shutdownNow()
    }
}
