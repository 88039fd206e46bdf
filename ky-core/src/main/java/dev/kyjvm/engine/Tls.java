package dev.kyjvm.engine;

import dev.kyjvm.internal.net.ClientIdentity;
import dev.kyjvm.internal.net.Pem;
import dev.kyjvm.internal.net.Pins;
import dev.kyjvm.internal.net.TlsSetup;
import dev.kyjvm.internal.options.Settings;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Whom to trust, and who to be. Immutable. Files are read at once. Connections are pooled for each instance, so make one
 * and keep it.
 */
public final class Tls {
    private static final Tls SYSTEM =
            new Tls(new TlsSetup(Collections.emptyList(), null, Collections.emptyList(), true));

    static {
        TlsSetup.install(tls -> tls.setup);
    }

    private final TlsSetup setup;

    private Tls(TlsSetup setup) {
        this.setup = setup;
    }

    /** The default: the system's certificate authorities, and no client certificate. */
    public static Tls system() {
        return SYSTEM;
    }

    /** Also trusts the certificates in this PEM text. */
    public Tls withTrustedPem(String pem) {
        List<X509Certificate> trusted = new ArrayList<>(setup.trusted);
        trusted.addAll(Pem.certificates(pem));
        return new Tls(new TlsSetup(trusted, setup.identity, setup.pins, setup.verifies));
    }

    public Tls withTrustedPem(Path file) {
        return withTrustedPem(Pem.read(file));
    }

    /** Also trusts the PEM file that the environment's SSL_CERT_FILE names, if it is set. */
    public Tls withSslCertFile() {
        String file = System.getenv("SSL_CERT_FILE");
        return file == null || file.isEmpty() ? this : withTrustedPem(Paths.get(file));
    }

    /** Takes the chain, leaf first, and an unencrypted key in PKCS#8, PKCS#1 or SEC 1. One text may hold both. */
    public Tls withClientPem(String certificates, String privateKey) {
        return with(ClientIdentity.fromPem(certificates, privateKey));
    }

    public Tls withClientPem(Path certificates, Path privateKey) {
        return withClientPem(Pem.read(certificates), Pem.read(privateKey));
    }

    /** Takes the one private key of a loaded store. */
    public Tls withClientKeyStore(KeyStore store, char @Nullable [] keyPassword) {
        return with(ClientIdentity.fromStore(store, null, keyPassword));
    }

    public Tls withClientKeyStore(KeyStore store, String alias, char @Nullable [] keyPassword) {
        return with(ClientIdentity.fromStore(store, alias, keyPassword));
    }

    /**
     * Requires one of these public keys in the host's chain. A pin is {@code sha256/} and the base64 digest of the
     * SubjectPublicKeyInfo. {@code *.example.com} stands for the hosts one label below.
     */
    public Tls withPins(String host, String... pins) {
        return new Tls(new TlsSetup(
                setup.trusted, setup.identity, Settings.plus(setup.pins, new Pins(host, pins)), setup.verifies));
    }

    /** Accepts any certificate for any host, so whoever is on the path can read and change everything. Pins still hold. */
    public Tls withInsecureTrustOfAnyServer() {
        return new Tls(new TlsSetup(setup.trusted, setup.identity, setup.pins, false));
    }

    /** For an engine of your own. It checks the host's name too. The first call reads the system's trust store. */
    public SSLContext sslContext() {
        return setup.context();
    }

    private Tls with(ClientIdentity identity) {
        return new Tls(new TlsSetup(setup.trusted, identity, setup.pins, setup.verifies));
    }
}
