package dev.kyjvm.internal.engine.cio

import dev.kyjvm.internal.tls.TlsSetup
import io.ktor.network.tls.extensions.SupportedSignatureAlgorithms
import java.security.cert.CertificateException
import java.security.cert.X509Certificate
import javax.net.ssl.SSLException
import javax.net.ssl.X509TrustManager

/** Reads the system's trust store only for a server that no added authority vouches for. */
internal class CioTrust(private val setup: TlsSetup) : X509TrustManager {
    override fun checkServerTrusted(chain: Array<X509Certificate>, authType: String) {
        try {
            setup.lazyTrust().checkServerTrusted(chain, authType)
        } catch (rejection: CertificateException) {
            throw RejectedCertificate(rejection)
        }
        // Older versions pass over such a certificate, and take the key of a later one, which nothing has vouched for.
        if (KtorVersion.IS_OLDER && SupportedSignatureAlgorithms.none { it.oid?.identifier == chain[0].sigAlgOID }) {
            throw SSLException("this version of Ktor cannot use a certificate signed with ${chain[0].sigAlgName}")
        }
    }

    override fun checkClientTrusted(chain: Array<X509Certificate>, authType: String) =
        setup.lazyTrust().checkClientTrusted(chain, authType)

    override fun getAcceptedIssuers(): Array<X509Certificate> = setup.lazyTrust().acceptedIssuers
}

/** It has no cause, since older versions of Ktor keep only the root of a chain of causes. */
internal class RejectedCertificate(val reason: CertificateException) : CertificateException(reason.message)
