package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.internal.tls.ClientIdentity;
import dev.kyjvm.internal.tls.TlsSetup;
import org.jspecify.annotations.Nullable;

/** What CIO cannot do, or does badly, as far as a request shows it beforehand. */
final class CioLimits {
    /** CIO takes an upload in steps of this size, between which a slow link looks silent. */
    private static final long UPLOAD_STEP = 1024 * 1024;

    /** An upload up to this size never finds its socket full. */
    static final int SOCKET_BUFFER_SIZE = 64 * 1024;

    private CioLimits() {}

    /** Why it cannot honour the request, or null if it can. */
    static @Nullable String refusal(EngineRequest request, @Nullable ProxyServer proxy) {
        if (proxy != null && proxy.isSocks()) {
            return "use a SOCKS proxy";
        }
        if (!request.url().isHttps()) {
            return null;
        }
        if (proxy != null && request.url().host().startsWith("[")) {
            return "tunnel to an IPv6 address";
        }
        TlsSetup tls = TlsSetup.of(request.tls());
        if (tls.keys().isUsersManager) {
            return "use a key manager";
        }
        if (tls.keys().identities.stream().allMatch(CioLimits::canSignWith)) {
            return null;
        }
        return "use a client certificate unless both it and its issuer have RSA keys"
                + (tls.usesJvmKeyStore()
                        ? " (javax.net.ssl.keyStore has another kind, which Tls.withoutClientCertificate leaves out)"
                        : "");
    }

    /** CIO signs with the algorithm by which the certificate itself was signed. */
    private static boolean canSignWith(ClientIdentity identity) {
        return identity.key.getAlgorithm().equals("RSA")
                && identity.chain.get(0).getSigAlgName().endsWith("withRSA");
    }

    static boolean isBetterElsewhere(EngineRequest request) {
        // Older versions spin on a full socket, and no cancellation ends that.
        long largest = KtorVersion.IS_OLDER ? SOCKET_BUFFER_SIZE : UPLOAD_STEP;
        boolean isLargeUpload =
                request.body() != null && (request.contentLength() < 0 || request.contentLength() > largest);
        // CIO has no connection to show to a trust manager.
        boolean showsConnection =
                request.url().isHttps() && TlsSetup.of(request.tls()).hasExtendedTrustManager();
        return request.needsProofOfEnd() || isLargeUpload || showsConnection;
    }
}
