package dev.kyjvm.spring.internal.options;

import dev.kyjvm.engine.Tls;
import java.lang.System.Logger.Level;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslManagerBundle;
import org.springframework.core.NestedExceptionUtils;

/** Makes the TLS settings of an SSL bundle, which follow its updates. */
final class BundleTls {
    private BundleTls() {}

    static Tls of(ObjectProvider<SslBundles> provider, String name) {
        SslBundles bundles = having(provider.getIfAvailable(), name);
        AtomicReference<@Nullable Tls> latest = new AtomicReference<>();
        // Before the first read, so that no update can fall between the two.
        bundles.addBundleUpdateHandler(name, updated -> update(latest, name, updated));
        latest.compareAndSet(null, read(bundles.getBundle(name)));
        return Tls.following(() -> Objects.requireNonNull(latest.get()));
    }

    private static SslBundles having(@Nullable SslBundles bundles, String name) {
        List<String> names = bundles == null ? List.of() : bundles.getBundleNames();
        if (bundles == null || !names.contains(name)) {
            throw new IllegalArgumentException(
                    "there is no SSL bundle " + name + ": define it under spring.ssl.bundle, or name one of " + names);
        }
        return bundles;
    }

    /** An exception from here would keep the update from the bundle's other users, such as the web server. */
    private static void update(AtomicReference<@Nullable Tls> latest, String name, SslBundle bundle) {
        try {
            latest.set(read(bundle));
        } catch (RuntimeException unusable) {
            String warning = "The last good content of the SSL bundle " + name + " stays in use: ";
            System.getLogger("dev.kyjvm").log(Level.WARNING, warning + unusable.getMessage());
        }
    }

    private static Tls read(SslBundle bundle) {
        if (bundle.getOptions().isSpecified() || !SslBundle.DEFAULT_PROTOCOL.equals(bundle.getProtocol())) {
            throw new IllegalArgumentException(
                    "the bundle sets ciphers or protocols, which ky cannot apply: name a bundle without them");
        }
        try {
            return hasOwnManagers(bundle) ? fromManagers(bundle.getManagers()) : fromStores(bundle);
        } catch (GeneralSecurityException | IllegalStateException unreadable) {
            throw new IllegalArgumentException(
                    "the bundle cannot be read: " + NestedExceptionUtils.getMostSpecificCause(unreadable), unreadable);
        }
    }

    /**
     * Boot's usual managers only stand for the stores. The stores serve better: processes can then share a cache, a
     * customizer can add authorities, and the key's alias counts, which those managers apply to servers alone.
     */
    private static boolean hasOwnManagers(SslBundle bundle) {
        SslManagerBundle usual = SslManagerBundle.from(bundle.getStores(), bundle.getKey());
        return bundle.getManagers().getClass() != usual.getClass();
    }

    private static Tls fromManagers(SslManagerBundle managers) {
        X509TrustManager trust = first(X509TrustManager.class, managers.getTrustManagers())
                .orElseThrow(() -> new IllegalArgumentException("the bundle has no X509TrustManager"));
        return managingKeys(managers).withTrustManager(trust);
    }

    private static Tls fromStores(SslBundle bundle) throws GeneralSecurityException {
        KeyStore keys = bundle.getStores().getKeyStore();
        KeyStore authorities = bundle.getStores().getTrustStore();
        if (keys == null && authorities == null) {
            throw new IllegalArgumentException("the bundle has neither a key store nor a trust store");
        }
        Tls tls = keys == null ? Tls.system().withoutClientCertificate() : showing(keys, bundle);
        return authorities == null ? tls : tls.withTrustedKeyStore(authorities).withoutSystemTrust();
    }

    private static Tls showing(KeyStore keys, SslBundle bundle) throws GeneralSecurityException {
        String password = bundle.getKey().getPassword();
        if (password == null) {
            password = bundle.getStores().getKeyStorePassword();
        }
        char[] secret = password == null ? null : password.toCharArray();
        String alias = bundle.getKey().getAlias();
        if (alias != null) {
            return Tls.system().withClientKeyStore(keys, alias, secret);
        }
        return keysIn(keys) > 1
                ? managingKeys(bundle.getManagers())
                : Tls.system().withClientKeyStore(keys, secret);
    }

    private static int keysIn(KeyStore store) throws GeneralSecurityException {
        int count = 0;
        for (String alias : Collections.list(store.aliases())) {
            count += store.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class) ? 1 : 0;
        }
        return count;
    }

    private static Tls managingKeys(SslManagerBundle managers) {
        return first(X509KeyManager.class, managers.getKeyManagers())
                .map(Tls.system()::withKeyManager)
                .orElseGet(Tls.system()::withoutClientCertificate);
    }

    /** An SSLContext, too, uses only the first manager of a type. */
    private static <T> Optional<T> first(Class<T> type, Object[] managers) {
        return Arrays.stream(managers).filter(type::isInstance).map(type::cast).findFirst();
    }
}
