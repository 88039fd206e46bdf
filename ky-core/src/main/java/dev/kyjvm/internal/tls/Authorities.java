package dev.kyjvm.internal.tls;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Certificates that vouch for servers. They are read at first use, since the system's are slow to parse. */
final class Authorities {
    /** Null for the system's. */
    private final @Nullable List<X509Certificate> certificates;

    private volatile @Nullable X509TrustManager manager;

    private Authorities(@Nullable List<X509Certificate> certificates) {
        this.certificates = certificates;
    }

    static Authorities of(List<X509Certificate> certificates) {
        return new Authorities(certificates);
    }

    static Authorities knownTo(X509TrustManager usersManager) {
        Authorities authorities = new Authorities(Collections.emptyList());
        authorities.manager = usersManager;
        return authorities;
    }

    static Authorities ofSystem() {
        return new Authorities(null);
    }

    /** Many a manager gives null here, against its contract. */
    List<X509Certificate> issuers() {
        X509Certificate[] issuers = manager().getAcceptedIssuers();
        return issuers == null ? Collections.emptyList() : Arrays.asList(issuers);
    }

    X509TrustManager manager() {
        X509TrustManager known = manager;
        return known == null ? read() : known;
    }

    private synchronized X509TrustManager read() {
        X509TrustManager known = manager;
        if (known != null) {
            return known;
        }
        try {
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(certificates == null ? null : storeOf(certificates));
            known = (X509TrustManager) factory.getTrustManagers()[0];
            manager = known;
            return known;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("The system's trust store cannot be read", e);
        }
    }

    private static KeyStore storeOf(List<X509Certificate> certificates) throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (X509Certificate certificate : certificates) {
            store.setCertificateEntry("ca" + store.size(), certificate);
        }
        return store;
    }
}
