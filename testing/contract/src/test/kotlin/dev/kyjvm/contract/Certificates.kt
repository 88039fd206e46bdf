package dev.kyjvm.contract

import dev.kyjvm.dsl.*
import dev.kyjvm.engine.Tls
import dev.kyjvm.testing.Reply
import dev.kyjvm.testing.TestServer
import okhttp3.tls.HandshakeCertificates
import okhttp3.tls.HeldCertificate
import java.net.InetAddress
import javax.net.ServerSocketFactory

val authority: HeldCertificate = HeldCertificate.Builder().certificateAuthority(0).rsa2048().build()

val trusting: Tls = Tls.system().withTrustedPem(authority.certificatePem())

fun issued(vararg names: String, changes: HeldCertificate.Builder.() -> Unit = {}): HeldCertificate =
    HeldCertificate.Builder().commonName("localhost").signedBy(authority).rsa2048()
        .apply { names.forEach(::addSubjectAlternativeName) }.apply(changes).build()

val local: HeldCertificate = issued("localhost", "127.0.0.1", "::1")

val socketsByScheme: Map<String, ServerSocketFactory> = mapOf(
    "http" to ServerSocketFactory.getDefault(),
    "https" to HandshakeCertificates.Builder().heldCertificate(local).build().sslContext().serverSocketFactory,
)

/** Presents the certificate and whatever is appended to it, and answers "ok". */
fun tlsServer(
    certificate: HeldCertificate,
    address: String = "127.0.0.1",
    vararg appended: HeldCertificate,
): TestServer {
    val tls =
        HandshakeCertificates.Builder().heldCertificate(certificate, *appended.map { it.certificate }.toTypedArray())
    return TestServer.start(
        tls.build().sslContext().serverSocketFactory,
        InetAddress.getByName(address),
    ) { Reply.ok("ok") }
}

fun TestServer.https(host: String = "localhost") = "https://$host:${port()}/"
