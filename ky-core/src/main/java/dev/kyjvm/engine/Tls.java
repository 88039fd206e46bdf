package dev.kyjvm.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.tls.CertificateBundle;
import dev.kyjvm.internal.tls.ClientIdentity;
import dev.kyjvm.internal.tls.ClientKeys;
import dev.kyjvm.internal.tls.FileContents;
import dev.kyjvm.internal.tls.Pins;
import dev.kyjvm.internal.tls.TlsSettings;
import dev.kyjvm.internal.tls.TlsSource;
import dev.kyjvm.internal.tls.WatchedFiles;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLContext;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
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
 * <p>It is thread-safe. Each {@code with} method returns a new instance, and reads its files at once. Only the
 * {@code withReloading} methods read them again. Connections are pooled for each instance, so make one and keep it.
 */
public final class Tls {
    private static final Tls SYSTEM = new Tls(TlsSource.of(TlsSettings.SYSTEM));

    static {
        Backdoor.install(Tls.class, tls -> tls.source);
    }

    private final TlsSource source;

    private Tls(TlsSource source) {
        this.source = source;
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
     * Settings that are whatever the supplier gives, for certificates that rotate somewhere other than in files. When it
     * gives other settings, later requests open new connections, and running ones finish on theirs. The {@code with}
     * methods apply on top of each value.
     *
     * <p>The supplier is called at once, and then several times for each request, on any thread. It must not block: let
     * it return an instance that it keeps, and replace that instance at a rotation.
     */
    public static Tls following(Supplier<Tls> latest) {
        return new Tls(TlsSource.following(Objects.requireNonNull(latest, "the supplier cannot be null")));
    }

    /**
     * Also trusts the certificates in this PEM text: its CERTIFICATE, TRUSTED CERTIFICATE and PKCS7 blocks.
     *
     * @throws IllegalArgumentException if any part is damaged or of an unknown type, or if a certificate's trust
     *     settings rule out server authentication
     */
    public Tls withTrustedPem(String pem) {
        return trusting(CertificateBundle.authorities(pem.getBytes(UTF_8)));
    }

    /**
     * Like {@link #withTrustedPem(String)}. The file may also hold certificates or PKCS#7 in DER.
     *
     * @throws IllegalArgumentException also if the file cannot be read
     */
    public Tls withTrustedPem(Path file) {
        return trusting(CertificateBundle.authorities(FileContents.read(file)));
    }

    /**
     * Like {@link #withTrustedPem(Path)}, and follows the file's changes as {@link #withReloadingClientPem} does. A new
     * authority counts at once. One that is gone counts until the file has been unchanged for 10 seconds, since the
     * file may be half written.
     *
     * @throws IllegalArgumentException if the file is unusable now
     */
    public Tls withReloadingTrustedPem(Path file) {
        WatchedFiles<List<X509Certificate>> watched = WatchedFiles.ofAuthorities(file);
        return with(settings -> settings.trusting(watched));
    }

    /**
     * Also trusts the certificates that a loaded store has now. As in the JDK, those of its private keys count too.
     *
     * @throws IllegalArgumentException if the store is not loaded, or shows no certificate
     */
    public Tls withTrustedKeyStore(KeyStore store) {
        return trusting(CertificateBundle.authorities(store));
    }

    /**
     * Trusts only the authorities that are given, before or after this call, and leaves the system's trust store unread.
     * If none is given, every handshake fails with a message that says so.
     */
    public Tls withoutSystemTrust() {
        return with(TlsSettings::withoutSystemTrust);
    }

    /**
     * Lets this manager alone judge a server's chain, in place of the system's authorities and of any earlier manager.
     * Whatever it accepts, the certificate must still be in date, name the host and match the pins. An
     * {@link X509ExtendedTrustManager} is given the connection, except by CIO, which calls the method without one.
     *
     * @throws IllegalStateException if authorities were added, or verification is switched off. The methods that do
     *     either throw it too, when they are called after this one.
     */
    public Tls withTrustManager(X509TrustManager manager) {
        Objects.requireNonNull(manager, "the trust manager cannot be null");
        return with(settings -> settings.judgedBy(manager));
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
        return showing(ClientIdentity.parse(certificates.getBytes(UTF_8), privateKey.getBytes(UTF_8)));
    }

    /**
     * Like {@link #withClientPem(String, String)}. Either file may also be in DER.
     *
     * @throws IllegalArgumentException also if a file cannot be read
     */
    public Tls withClientPem(Path certificates, Path privateKey) {
        return showing(ClientIdentity.parse(FileContents.read(certificates), FileContents.read(privateKey)));
    }

    /**
     * Like {@link #withClientPem(Path, Path)}, and follows the files' changes. An attempt reads them again if the
     * {@linkplain #withReloadInterval interval} has passed. After a change, later requests open new connections, and
     * running ones finish on theirs. While the files are missing, damaged or no pair, the last good pair stays in use,
     * and one warning is logged.
     *
     * @throws IllegalArgumentException if the files are unusable now
     */
    public Tls withReloadingClientPem(Path certificates, Path privateKey) {
        WatchedFiles<ClientKeys> watched = WatchedFiles.ofClientPair(certificates, privateKey);
        return with(settings -> settings.showing(watched));
    }

    /**
     * The least time between two reads of the files that reload, by the client's clock. The default is 10 seconds. With
     * zero, each attempt reads them.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public Tls withReloadInterval(Duration interval) {
        if (interval.isNegative()) {
            throw new IllegalArgumentException("The reload interval cannot be negative");
        }
        return with(settings -> settings.reloadingEvery(interval));
    }

    /**
     * Shows the client certificate of the one private key in a loaded store, in place of any other.
     *
     * @throws IllegalArgumentException if the store is not loaded, has no key or several, the password is wrong, or
     *     the key does not belong to its certificate
     */
    public Tls withClientKeyStore(KeyStore store, char @Nullable [] keyPassword) {
        return showing(ClientIdentity.fromStore(store, null, keyPassword));
    }

    /**
     * Shows the client certificate that has this alias in a loaded store, in place of any other.
     *
     * @throws IllegalArgumentException if the store is not loaded, has no such key, the password is wrong, or the key
     *     does not belong to its certificate
     */
    public Tls withClientKeyStore(KeyStore store, String alias, char @Nullable [] keyPassword) {
        return showing(ClientIdentity.fromStore(store, alias, keyPassword));
    }

    /**
     * Lets this manager choose the client certificate at each full handshake, in place of any other. Where an engine has
     * no socket, a manager without its own {@code chooseEngineClientAlias} is asked with a null socket. CIO cannot use a
     * key manager, so the default engine hands HTTPS calls to the JDK's client. If the manager throws, the handshake
     * fails with that reason.
     */
    public Tls withKeyManager(X509KeyManager manager) {
        return showing(ClientKeys.chosenBy(Objects.requireNonNull(manager, "the key manager cannot be null")));
    }

    /** Shows no client certificate, and leaves the key store of {@code javax.net.ssl.keyStore} unread. */
    public Tls withoutClientCertificate() {
        return showing(ClientKeys.NONE);
    }

    /**
     * Requires one of these public keys in the host's chain. A pin is {@code sha256/} and the base64 digest of the
     * SubjectPublicKeyInfo. {@code *.example.com} stands for the hosts one label below. Pins add to those given before.
     *
     * @throws IllegalArgumentException if the host or a pin is malformed, or there is no pin
     */
    public Tls withPins(String host, String... pins) {
        Pins added = new Pins(host, pins);
        return with(settings -> settings.pinned(added));
    }

    /**
     * Accepts any certificate for any host, so whoever is on the path can read and change everything. Pins still hold.
     *
     * @throws IllegalStateException after {@link #withTrustManager}
     */
    public Tls withInsecureTrustOfAnyServer() {
        return with(TlsSettings::unverified);
    }

    /**
     * For an engine: the context of {@link #trustManager()} and {@link #keyManager()}, to which the rules of the trust
     * manager apply. The settings of {@link EngineRequest#tls()} never change, so each call on them returns the same
     * one. The first call blocks to read the JVM's trust and key stores.
     *
     * @throws IllegalStateException if the system's trust store cannot be read
     */
    public SSLContext sslContext() {
        return source.current().context();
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
        return source.current().trust();
    }

    /**
     * For an engine that builds its own TLS context: the key manager that chooses the client certificate, or null if
     * there is none to show. The first call may block to read the JVM's key store. If that store cannot be read, this
     * is null, and {@link #trustManager()} fails each handshake with the reason.
     */
    public @Nullable X509KeyManager keyManager() {
        return source.current().keys().manager;
    }

    /** The settings of this moment, as an instance that never changes. It is the same one until they do. */
    Tls snapshot() {
        return source.mayChange() ? source.current().snapshot(Tls::new) : this;
    }

    private Tls showing(ClientIdentity identity) {
        return showing(ClientKeys.of(identity));
    }

    private Tls showing(ClientKeys keys) {
        return with(settings -> settings.showing(keys));
    }

    private Tls trusting(List<X509Certificate> authorities) {
        return with(settings -> settings.trusting(authorities));
    }

    private Tls with(UnaryOperator<TlsSettings> change) {
        return new Tls(source.with(change));
    }
}
