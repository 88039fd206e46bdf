package dev.kyjvm.internal.tls;

import dev.kyjvm.internal.collections.Copies;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** What the {@code with} methods of a {@code Tls} have said. Only a copy that nobody else has seen is ever changed. */
public final class TlsSettings {
    public static final TlsSettings SYSTEM = new TlsSettings();

    List<X509Certificate> trusted = Collections.emptyList();
    boolean trustsSystem = true;

    @Nullable
    X509TrustManager trustManager;

    boolean verifies = true;
    List<Pins> pins = Collections.emptyList();

    /** Null for those of the JVM's key store, or of {@link #clientFiles}. */
    @Nullable
    ClientKeys chosenKeys;

    Duration reloadInterval = Duration.ofSeconds(10);
    private List<WatchedFiles<List<X509Certificate>>> trustedFiles = Collections.emptyList();
    private @Nullable WatchedFiles<ClientKeys> clientFiles;

    private TlsSettings() {}

    public TlsSettings trusting(List<X509Certificate> authorities) {
        List<X509Certificate> all = new ArrayList<>(trusted);
        all.addAll(authorities);
        return changed(copy -> copy.trusted = all);
    }

    public TlsSettings trusting(WatchedFiles<List<X509Certificate>> file) {
        return changed(copy -> copy.trustedFiles = Copies.plus(trustedFiles, file));
    }

    public TlsSettings withoutSystemTrust() {
        return changed(copy -> copy.trustsSystem = false);
    }

    public TlsSettings judgedBy(X509TrustManager manager) {
        return changed(copy -> {
            copy.trustManager = manager;
            copy.trustsSystem = false;
        });
    }

    public TlsSettings unverified() {
        return changed(copy -> copy.verifies = false);
    }

    public TlsSettings pinned(Pins more) {
        return changed(copy -> copy.pins = Copies.plus(pins, more));
    }

    public TlsSettings showing(ClientKeys keys) {
        return changed(copy -> {
            copy.chosenKeys = keys;
            copy.clientFiles = null;
        });
    }

    public TlsSettings showing(WatchedFiles<ClientKeys> files) {
        return changed(copy -> {
            copy.chosenKeys = null;
            copy.clientFiles = files;
        });
    }

    public TlsSettings reloadingEvery(Duration interval) {
        return changed(copy -> copy.reloadInterval = interval);
    }

    List<WatchedFiles<?>> files() {
        List<WatchedFiles<?>> all = new ArrayList<>(trustedFiles);
        if (clientFiles != null) {
            all.add(clientFiles);
        }
        return all;
    }

    /** These settings with the last good content of each watched file in the place of that file. */
    TlsSettings snapshot() {
        TlsSettings fixed = clientFiles == null ? this : showing(clientFiles.content());
        for (WatchedFiles<List<X509Certificate>> file : trustedFiles) {
            fixed = fixed.trusting(file.content());
        }
        return trustedFiles.isEmpty() ? fixed : fixed.changed(copy -> copy.trustedFiles = Collections.emptyList());
    }

    /** Whether a connection that was made for one of two snapshots may serve the other. */
    boolean actsLike(TlsSettings other) {
        return trusted.equals(other.trusted)
                && trustsSystem == other.trustsSystem
                && Objects.equals(trustManager, other.trustManager)
                && verifies == other.verifies
                && pins.equals(other.pins)
                && Objects.equals(chosenKeys, other.chosenKeys);
    }

    private TlsSettings changed(Consumer<TlsSettings> change) {
        TlsSettings copy = new TlsSettings();
        copy.trusted = trusted;
        copy.trustsSystem = trustsSystem;
        copy.trustManager = trustManager;
        copy.verifies = verifies;
        copy.pins = pins;
        copy.chosenKeys = chosenKeys;
        copy.reloadInterval = reloadInterval;
        copy.trustedFiles = trustedFiles;
        copy.clientFiles = clientFiles;
        change.accept(copy);
        copy.refuseContradictions();
        return copy;
    }

    private void refuseContradictions() {
        if (trustManager == null) {
            return;
        }
        if (!verifies) {
            throw new IllegalStateException(
                    "withInsecureTrustOfAnyServer would switch off the manager of withTrustManager: keep one of them");
        }
        if (!trusted.isEmpty() || !trustedFiles.isEmpty()) {
            throw new IllegalStateException("The manager of withTrustManager alone decides which authorities count:"
                    + " give it the certificates, and leave out withTrustedPem, withReloadingTrustedPem,"
                    + " withTrustedKeyStore and withSslCertFile");
        }
    }
}
