package dev.kyjvm.internal.tls;

import dev.kyjvm.internal.format.url.Hosts;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Judges a server's chain, name and pins, alike for every engine. */
public final class ServerTrust extends X509ExtendedTrustManager {
    /** For CIO, which hands a trust manager no connection: each exchange's coroutine carries its host here. */
    public static final ThreadLocal<@Nullable String> EXPECTED_HOST = new ThreadLocal<>();

    private final List<Authorities> authorities = new ArrayList<>();
    private final TlsSetup setup;
    private final TlsSettings settings;

    private interface ChainCheck {
        void by(X509ExtendedTrustManager authority, X509Certificate[] chain) throws CertificateException;
    }

    ServerTrust(TlsSetup setup) {
        this.setup = setup;
        settings = setup.settings;
        if (settings.trustManager != null) {
            authorities.add(Authorities.knownTo(settings.trustManager));
        }
        if (!settings.trusted.isEmpty()) {
            authorities.add(Authorities.of(settings.trusted));
        }
        if (settings.trustsSystem) {
            authorities.add(setup.jvmStores.authorities);
        }
    }

    /** After this, no check reads a file. */
    void readAllAuthorities() {
        authorities.forEach(Authorities::manager);
    }

    /** Reads those that every chain is checked against. */
    void readFirstAuthorities() {
        if (settings.verifies && !authorities.isEmpty()) {
            var unused = authorities.get(0).manager();
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        check(chain, authType, EXPECTED_HOST.get(), (authority, copy) -> authority.checkServerTrusted(copy, authType));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
            throws CertificateException {
        SSLSession session = ((SSLSocket) socket).getHandshakeSession();
        check(
                chain,
                authType,
                session.getPeerHost(),
                (authority, copy) -> authority.checkServerTrusted(copy, authType, socket));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
            throws CertificateException {
        check(
                chain,
                authType,
                engine.getPeerHost(),
                (authority, copy) -> authority.checkServerTrusted(copy, authType, engine));
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        throw new CertificateException("a client trusts no clients");
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
            throws CertificateException {
        checkClientTrusted(chain, authType);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
            throws CertificateException {
        checkClientTrusted(chain, authType);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return authorities.stream()
                .flatMap(authority -> authority.issuers().stream())
                .toArray(X509Certificate[]::new);
    }

    private void check(X509Certificate[] chain, String authType, @Nullable String peer, ChainCheck chainCheck)
            throws CertificateException {
        // Every handshake comes through here, and no plain HTTP call does.
        setup.keys().requireReadable();
        if (peer == null) {
            throw new CertificateException("the server's name is not known");
        }
        String host = Hosts.canonical(peer);
        if (settings.verifies) {
            if (authorities.isEmpty()) {
                throw new CertificateException("no server is trusted, since Tls.withoutSystemTrust has left no"
                        + " authority: add one with withTrustedPem or withTrustedKeyStore");
            }
            // The platform does not look at the dates of a certificate that is trusted by itself.
            chain[0].checkValidity();
            CertificateNames.check(host, chain[0]);
            checkChain(0, chain, authType, chainCheck);
        }
        Pins.check(settings.pins, host, chain, this::getAcceptedIssuers);
    }

    private void checkChain(int index, X509Certificate[] chain, String authType, ChainCheck chainCheck)
            throws CertificateException {
        X509TrustManager authority = authorities.get(index).manager();
        try {
            // Some managers sort the array. The pins must see the leaf whose key the handshake proves.
            X509Certificate[] copy = chain.clone();
            if (authority instanceof X509ExtendedTrustManager extended) {
                chainCheck.by(extended, copy);
            } else {
                authority.checkServerTrusted(copy, authType);
            }
        } catch (CertificateException untrusted) {
            if (index + 1 == authorities.size()) {
                throw untrusted;
            }
            checkChain(index + 1, chain, authType, chainCheck);
        } catch (RuntimeException failure) {
            // As a rejection it is not retried, and does not send the request to another engine.
            throw new CertificateException("the trust manager failed: " + failure, failure);
        }
    }
}
