package dev.kyjvm.contract

import okhttp3.tls.HandshakeCertificates
import java.net.InetAddress
import javax.net.ServerSocketFactory
import javax.net.ssl.SSLContext
import javax.net.ssl.SSLServerSocket

/** For a TestServer whose TLS differs from the default. */
class AdjustedTlsSockets(private val context: SSLContext, private val adjust: SSLServerSocket.() -> Unit) :
    ServerSocketFactory() {
    override fun createServerSocket(port: Int) = throw UnsupportedOperationException()

    override fun createServerSocket(port: Int, backlog: Int) = throw UnsupportedOperationException()

    override fun createServerSocket(port: Int, backlog: Int, address: InetAddress?) =
        (context.serverSocketFactory.createServerSocket(port, backlog, address) as SSLServerSocket).apply(adjust)
}

/** CIO cannot shake hands with these. */
val onlyTls13 = AdjustedTlsSockets(HandshakeCertificates.Builder().heldCertificate(local).build().sslContext()) {
    enabledProtocols = arrayOf("TLSv1.3")
}
