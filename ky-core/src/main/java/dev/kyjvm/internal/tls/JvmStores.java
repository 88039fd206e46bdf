package dev.kyjvm.internal.tls;

import org.jspecify.annotations.Nullable;

/** The JVM's trust store and key store, as one {@code Tls} sees them. Each is read at first use, and only once. */
final class JvmStores {
    final Authorities authorities = Authorities.ofSystem();

    private volatile @Nullable ClientKeys keys;

    boolean hasUnreadKeys() {
        return keys == null && JvmKeyStore.isNamed();
    }

    ClientKeys keys() {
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
}
