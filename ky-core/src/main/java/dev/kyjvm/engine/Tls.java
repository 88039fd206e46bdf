package dev.kyjvm.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.tls.CertificateBundle;
import dev.kyjvm.internal.tls.ClientIdentity;
import dev.kyjvm.internal.tls.ClientKeys;
import dev.kyjvm.internal.tls.Pins;
import dev.kyjvm.internal.tls.TlsSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/**
 * The servers that a client trusts, and the certificate that it shows to them.
 *
 * <pre>{@code
 * Tls tls = Tls.system()
 *         .withTrustedPem(Path.of("company-ca.pem"))
 *         .withClientPem(Path.of("client.pem"), Path.of("client.key"));
 * Ky api = Ky.create(o -> o.tls(tls));
 * }</pre>
 *
 * <p>It is immutable and thread-safe: each {@code with} method returns a new instance, and reads its files at once.
 * Connections are pooled for each instance, so make one and keep it.
 */
public final class Tls {
    private static final Tls SYSTEM =
            new Tls(new TlsSetup(Collections.emptyList(), null, Collections.emptyList(), true));

    static {
        Backdoor.install(Tls.class, tls -> tls.setup);
    }

    private final TlsSetup setup;

    private Tls(TlsSetup setup) {
        this.setup = setup;
    }

    /**
     * The default: the system's certificate authorities, and the client certificates of the key store that the
     * {@code javax.net.ssl.keyStore} properties name, if any. That store is read at the first call. If it cannot be
     * read, every handshake fails with the reason.
     */
    public static Tls system() {
        return SYSTEM;
    }

    /**
     * Also trusts the certificates in this PEM text: its CERTIFICATE, TRUSTED CERTIFICATE and PKCS7 blocks.
     *
     * @throws IllegalArgumentException if any part is damaged or of an unknown type, or if a certificate's trust
     *     settings rule out server authentication
     */
    public Tls withTrustedPem(String pem) {
        return trusting(pem.getBytes(UTF_8));
    }

    /**
     * Like {@link #withTrustedPem(String)}. The file may also hold certificates or PKCS#7 in DER.
     *
     * @throws IllegalArgumentException also if the file cannot be read
     */
    public Tls withTrustedPem(Path file) {
        return trusting(read(file));
    }

    /**
     * Also trusts the file that the environment's SSL_CERT_FILE names, if it is set.
     *
     * @throws IllegalArgumentException as {@link #withTrustedPem(Path)} does
     */
    public Tls withSslCertFile() {
        String file = System.getenv("SSL_CERT_FILE");
        return file == null || file.isEmpty() ? this : withTrustedPem(Paths.get(file));
    }

    /**
     * Shows this client certificate, in place of any other. Takes the chain, leaf first, and an unencrypted key in
     * PKCS#8, PKCS#1 or SEC 1. One text may hold both.
     *
     * @throws IllegalArgumentException if either is damaged, or the key does not belong to the first certificate
     */
    public Tls withClientPem(String certificates, String privateKey) {
        return with(ClientIdentity.parse(certificates.getBytes(UTF_8), privateKey.getBytes(UTF_8)));
    }

    /**
     * Like {@link #withClientPem(String, String)}. Either file may also be in DER.
     *
     * @throws IllegalArgumentException also if a file cannot be read
     */
    public Tls withClientPem(Path certificates, Path privateKey) {
        return with(ClientIdentity.parse(read(certificates), read(privateKey)));
    }

    /**
     * Shows the client certificate of the one private key in a loaded store, in place of any other.
     *
     * @throws IllegalArgumentException if the store is not loaded, has no key or several, or the password is wrong
     */
    public Tls withClientKeyStore(KeyStore store, char @Nullable [] keyPassword) {
        return with(ClientIdentity.fromStore(store, null, keyPassword));
    }

    /**
     * Shows the client certificate that has this alias in a loaded store, in place of any other.
     *
     * @throws IllegalArgumentException if the store is not loaded, has no such key, or the password is wrong
     */
    public Tls withClientKeyStore(KeyStore store, String alias, char @Nullable [] keyPassword) {
        return with(ClientIdentity.fromStore(store, alias, keyPassword));
    }

    /** Shows no client certificate, and leaves the key store of {@code javax.net.ssl.keyStore} unread. */
    public Tls withoutClientCertificate() {
        return with(ClientKeys.NONE);
    }

    /**
     * Requires one of these public keys in the host's chain. A pin is {@code sha256/} and the base64 digest of the
     * SubjectPublicKeyInfo. {@code *.example.com} stands for the hosts one label below. Pins add to those given before.
     *
     * @throws IllegalArgumentException if the host or a pin is malformed, or there is no pin
     */
    public Tls withPins(String host, String... pins) {
        return new Tls(new TlsSetup(
                setup.trusted, setup.chosenKeys, Copies.plus(setup.pins, new Pins(host, pins)), setup.verifies));
    }

    /**
     * Accepts any certificate for any host, so whoever is on the path can read and change everything. Pins still hold.
     */
    public Tls withInsecureTrustOfAnyServer() {
        return new Tls(new TlsSetup(setup.trusted, setup.chosenKeys, setup.pins, false));
    }

    /**
     * For an engine: the context of {@link #trustManager()} and {@link #keyManager()}, to which the rules of the trust
     * manager apply. Each call returns the same one. The first call blocks to read the JVM's trust and key stores.
     *
     * @throws IllegalStateException if the system's trust store cannot be read
     */
    public SSLContext sslContext() {
        return setup.context();
    }

    /**
     * For an engine that builds its own TLS context: the trust manager that checks a server's chain, its name and the
     * pins, or the pins alone after {@link #withInsecureTrustOfAnyServer()}. The first call blocks to read the JVM's
     * trust store. The engine must keep these rules:
     *
     * <ul>
     *   <li>Create each {@code SSLEngine} or {@code SSLSocket} with the URL's host as its peer host, never with the
     *       proxy or a resolved address. The name and the pins are checked for that host. Without one, every handshake
     *       fails.
     *   <li>Leave the endpoint identification algorithm unset, and add no check of the name.
     *   <li>Use a context, with its sessions and connections, for one {@code Tls} alone. A resumed session is not
     *       checked again.
     *   <li>Use a connection only for the host that it was made for, also in HTTP/2.
     * </ul>
     *
     * @throws IllegalStateException if the system's trust store cannot be read
     */
    public X509ExtendedTrustManager trustManager() {
        return setup.trust();
    }

    /**
     * For an engine that builds its own TLS context: the key manager that chooses the client certificate, or null if
     * there is none to show. The first call may block to read the JVM's key store. If that store cannot be read, this
     * is null, and {@link #trustManager()} fails each handshake with the reason.
     */
    public @Nullable X509KeyManager keyManager() {
        return setup.keys().manager;
    }

    private Tls with(ClientIdentity identity) {
        return with(ClientKeys.of(identity));
    }

    private Tls with(ClientKeys keys) {
        return new Tls(new TlsSetup(setup.trusted, keys, setup.pins, setup.verifies));
    }

    private Tls trusting(byte[] certificates) {
        List<X509Certificate> trusted = new ArrayList<>(setup.trusted);
        trusted.addAll(CertificateBundle.authorities(certificates));
        return new Tls(new TlsSetup(trusted, setup.chosenKeys, setup.pins, setup.verifies));
    }

    private static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new IllegalArgumentException("Cannot read the PEM file: " + e, e);
        }
    }
}
