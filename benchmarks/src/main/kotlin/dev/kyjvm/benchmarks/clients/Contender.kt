package dev.kyjvm.benchmarks.clients

import dev.kyjvm.benchmarks.Order
import okhttp3.tls.HandshakeCertificates
import okhttp3.tls.decodeCertificatePem
import java.util.concurrent.CompletionStage

internal const val JSON = "application/json"

/** Gets or posts an order at a URL, checks the status and binds the reply. */
internal sealed interface Contender {
    fun interface Blocking : Contender {
        fun call(url: String, post: Boolean): Order?
    }

    fun interface Async : Contender {
        fun call(url: String, post: Boolean): CompletionStage<out Order?>
    }

    fun interface Suspending : Contender {
        suspend fun call(url: String, post: Boolean): Order
    }
}

/** What a client is set up for: the certificate to trust, the protocol, and the most calls at once. */
internal class Setup(val pem: String, val http2: Boolean = false, val atOnce: Int = 1) {
    /** No call queues, not even one that starts in a callback before the last has given back its connection. */
    val poolSize = 2 * atOnce

    val trust: HandshakeCertificates =
        HandshakeCertificates.Builder().addTrustedCertificate(pem.decodeCertificatePem()).build()
}
