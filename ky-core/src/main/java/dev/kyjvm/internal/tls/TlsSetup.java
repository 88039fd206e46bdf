package dev.kyjvm.internal.tls;

import dev.kyjvm.engine.Tls;
import dev.kyjvm.internal.format.bytes.Digests;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** The managers and the context of settings that no longer change. The JVM's stores are read at first use. */
public final class TlsSetup {
    final TlsSettings settings;
    final JvmStores jvmStores;

    private final boolean isOneOfMany;
    private final AtomicReference<@Nullable Tls> snapshot = new AtomicReference<>();
    private @Nullable ServerTrust trust;
    private @Nullable SSLContext context;
    private volatile @Nullable String fingerprint;
    private volatile boolean isSuperseded;

    TlsSetup(TlsSettings settings, JvmStores jvmStores, boolean isOneOfMany) {
        this.settings = settings;
        this.jvmStores = jvmStores;
        this.isOneOfMany = isOneOfMany;
    }

    /** The current one, if the settings may change. */
    public static TlsSetup of(Tls tls) {
        return TlsSource.of(tls).current();
    }

    /** Whether a rotation has replaced this snapshot, so that an engine can let go of what it keeps for it. */
    public static boolean isSuperseded(Tls snapshot) {
        return of(snapshot).isSuperseded;
    }

    void supersede() {
        isSuperseded = true;
    }

    /** The one {@code Tls} that stands for this setup alone, by which engines pool their connections. */
    public Tls snapshot(Function<TlsSource, Tls> constructor) {
        if (snapshot.get() == null) {
            snapshot.compareAndSet(null, constructor.apply(TlsSource.fixedAt(this)));
        }
        return Objects.requireNonNull(snapshot.get());
    }

    public boolean usesJvmKeyStore() {
        return settings.chosenKeys == null;
    }

    /** Whether the user's trust manager can look at the connection, if an engine gives it one. */
    public boolean hasExtendedTrustManager() {
        return settings.trustManager instanceof X509ExtendedTrustManager;
    }

    /** Whether {@link #keys()} would block, to read a file or a device. */
    public boolean hasUnreadKeyStore() {
        return usesJvmKeyStore() && jvmStores.hasUnreadKeys();
    }

    public ClientKeys keys() {
        ClientKeys chosen = settings.chosenKeys;
        return chosen == null ? jvmStores.keys() : chosen;
    }

    /**
     * Equal for settings that show the same certificate and trust the same servers, on any machine. Nothing is known of
     * what a user's manager does, so a setup that has one equals no other.
     */
    public String fingerprint() {
        String known = fingerprint;
        return known == null ? takeFingerprint() : known;
    }

    private synchronized String takeFingerprint() {
        String known = fingerprint;
        if (known == null) {
            boolean hasUsersManager = settings.trustManager != null || keys().isUsersManager;
            known = Digests.sha256(hasUsersManager ? UUID.randomUUID().toString() : description());
            fingerprint = known;
        }
        return known;
    }

    /** Stored cache entries are found by this text, so a new setting may add to it only where that setting is used. */
    private String description() {
        List<X509Certificate> shown = new ArrayList<>();
        keys().identities.forEach(identity -> shown.addAll(identity.chain));
        return signatures(shown) + " " + signatures(settings.trusted) + " " + settings.pins + " " + settings.verifies
                + (settings.trustsSystem ? "" : " exclusive")
                // A rotation may come between this and the handshake, so fixed settings must not find that reply.
                + (isOneOfMany ? " rotating" : "");
    }

    private static String signatures(List<X509Certificate> certificates) {
        StringJoiner all = new StringJoiner(",");
        certificates.forEach(certificate -> all.add(Digests.sha256(certificate.getSignature())));
        return all.toString();
    }

    /** A trust manager that has read its authorities, and so never blocks a handshake on a file. */
    public ServerTrust trust() {
        ServerTrust complete = lazyTrust();
        complete.readAllAuthorities();
        return complete;
    }

    /** The same trust manager, for an engine whose handshakes may block. Each reads the authorities that it needs. */
    public synchronized ServerTrust lazyTrust() {
        if (trust == null) {
            trust = new ServerTrust(this);
        }
        return trust;
    }

    public synchronized SSLContext context() {
        try {
            if (context == null) {
                SSLContext made = SSLContext.getInstance("TLS");
                KeyManager manager = keys().manager;
                made.init(manager == null ? null : new KeyManager[] {manager}, new TrustManager[] {trust()}, null);
                context = made;
            }
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This platform has no TLS", e);
        }
    }
}
