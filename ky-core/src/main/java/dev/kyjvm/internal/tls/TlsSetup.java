package dev.kyjvm.internal.tls;

import dev.kyjvm.engine.Tls;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.format.bytes.Digests;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** The inside of a {@code Tls}. The JVM's trust store and key store are read at first use. */
public final class TlsSetup {

    public final List<X509Certificate> trusted;
    /** Null for those of the JVM's key store. */
    public final @Nullable ClientKeys chosenKeys;

    public final List<Pins> pins;
    public final boolean verifies;
    private volatile @Nullable ClientKeys keys;
    private @Nullable ServerTrust trust;
    private @Nullable SSLContext context;
    private @Nullable String fingerprint;

    public TlsSetup(List<X509Certificate> trusted, @Nullable ClientKeys chosenKeys, List<Pins> pins, boolean verifies) {
        this.trusted = trusted;
        this.chosenKeys = chosenKeys;
        keys = chosenKeys;
        this.pins = pins;
        this.verifies = verifies;
    }

    public static TlsSetup of(Tls tls) {
        return Backdoor.open(Tls.class, tls, TlsSetup.class);
    }

    /** Whether {@link #keys()} would block, to read a file or a device. */
    public boolean hasUnreadKeyStore() {
        return keys == null && JvmKeyStore.isNamed();
    }

    public ClientKeys keys() {
        ClientKeys known = keys;
        return known == null ? readKeys() : known;
    }

    private synchronized ClientKeys readKeys() {
        ClientKeys known = keys;
        if (known == null) {
            known = JvmKeyStore.read();
            keys = known;
        }
        return known;
    }

    /** Equal for settings that show the same certificate and trust the same servers, on any machine. */
    public synchronized String fingerprint() {
        if (fingerprint == null) {
            List<X509Certificate> shown = new ArrayList<>();
            keys().identities.forEach(identity -> shown.addAll(identity.chain));
            fingerprint = Digests.sha256(signatures(shown) + " " + signatures(trusted) + " " + pins + " " + verifies);
        }
        return fingerprint;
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
