package dev.kyjvm.internal.tls;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;

/** The key store that the javax.net.ssl.keyStore properties name, read by the rules of the JDK's default SSLContext. */
final class JvmKeyStore {
    private static final String FILE = "javax.net.ssl.keyStore";
    private static final String TYPE = "javax.net.ssl.keyStoreType";
    private static final String PROVIDER = "javax.net.ssl.keyStoreProvider";
    private static final String PASSWORD = "javax.net.ssl.keyStorePassword";
    private static final String NO_FILE = "NONE";

    private JvmKeyStore() {}

    /** Whether the properties name a key store. A type without a file can, such as Windows-MY. */
    static boolean isNamed() {
        return !(property(FILE).isEmpty()
                && property(TYPE).isEmpty()
                && property(PROVIDER).isEmpty());
    }

    static ClientKeys read() {
        if (!isNamed()) {
            return ClientKeys.NONE;
        }
        try {
            return ClientKeys.managedBy(keyManagers());
        } catch (GeneralSecurityException | IOException | RuntimeException failure) {
            return ClientKeys.unreadable("the key store of " + FILE + "=" + property(FILE) + " cannot be read ("
                    + failure + "); check it and the properties keyStorePassword, keyStoreType and keyStoreProvider,"
                    + " or use Tls.withoutClientCertificate");
        }
    }

    private static KeyManager[] keyManagers() throws GeneralSecurityException, IOException {
        String file = property(FILE);
        String type = System.getProperty(TYPE, KeyStore.getDefaultType());
        String provider = property(PROVIDER);
        char[] password =
                property(PASSWORD).isEmpty() ? null : property(PASSWORD).toCharArray();
        boolean isToken = type.equals("PKCS11");
        if (isToken && !file.equals(NO_FILE)) {
            throw new KeyStoreException("with the type PKCS11, the key store must be " + NO_FILE);
        }
        KeyStore store = null;
        try (InputStream content = file.isEmpty() || file.equals(NO_FILE) ? null : new FileInputStream(file)) {
            if (!type.isEmpty()) {
                store = provider.isEmpty() ? KeyStore.getInstance(type) : KeyStore.getInstance(type, provider);
                store.load(content, password);
            }
        }
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        // A token's password is its PIN, and its keys have none of their own.
        factory.init(store, isToken ? null : password);
        return factory.getKeyManagers();
    }

    private static String property(String name) {
        return System.getProperty(name, "");
    }
}
