package dev.kyjvm.internal.tls;

import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/** Makes a user's key manager choose, and fail, alike on a socket and on an SSLEngine. */
final class UsersKeyManager extends X509ExtendedKeyManager {
    private final X509KeyManager manager;
    private final boolean choosesForEngines;

    UsersKeyManager(X509KeyManager manager) {
        this.manager = manager;
        choosesForEngines = manager instanceof X509ExtendedKeyManager && overridesChoiceForEngines(manager);
    }

    /** The inherited method chooses nothing, so an SSLEngine would show no certificate and give no reason. */
    private static boolean overridesChoiceForEngines(X509KeyManager manager) {
        try {
            Class<?> owner = manager.getClass()
                    .getMethod("chooseEngineClientAlias", String[].class, Principal[].class, SSLEngine.class)
                    .getDeclaringClass();
            return owner != X509ExtendedKeyManager.class;
        } catch (NoSuchMethodException hiddenFromReflection) {
            return true;
        }
    }

    @Override
    public @Nullable String chooseEngineClientAlias(String[] keyTypes, Principal[] issuers, SSLEngine engine) {
        return usable(
                () -> choosesForEngines
                        ? ((X509ExtendedKeyManager) manager).chooseEngineClientAlias(keyTypes, issuers, engine)
                        : manager.chooseClientAlias(keyTypes, issuers, null),
                engine);
    }

    @Override
    public @Nullable String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
        return usable(() -> manager.chooseClientAlias(keyTypes, issuers, socket), null);
    }

    @Override
    public String @Nullable [] getClientAliases(String keyType, Principal[] issuers) {
        return manager.getClientAliases(keyType, issuers);
    }

    @Override
    public X509Certificate @Nullable [] getCertificateChain(String alias) {
        return manager.getCertificateChain(alias);
    }

    @Override
    public @Nullable PrivateKey getPrivateKey(String alias) {
        return manager.getPrivateKey(alias);
    }

    @Override
    public String @Nullable [] getServerAliases(String keyType, Principal[] issuers) {
        return null;
    }

    @Override
    public @Nullable String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
        return null;
    }

    /** Asks for the key and the chain at once, since only here can a failure end the handshake. */
    private @Nullable String usable(Supplier<@Nullable String> choice, @Nullable SSLEngine engine) {
        try {
            String alias = choice.get();
            if (alias != null) {
                var unusedKey = manager.getPrivateKey(alias);
                var unusedChain = manager.getCertificateChain(alias);
            }
            return alias;
        } catch (RuntimeException failure) {
            if (engine != null) {
                // An SSLEngine reports the failure at its next step, and would first wait for the server to send more.
                engine.closeOutbound();
            }
            String reason = "the key manager failed: " + failure;
            throw undeclared(new SSLHandshakeException(reason).initCause(new CertificateException(reason, failure)));
        }
    }

    /** Engines take only an IOException for a failed handshake, and a key manager's methods declare none. */
    @SuppressWarnings("unchecked")
    private static <T extends Throwable> RuntimeException undeclared(Throwable failure) throws T {
        throw (T) failure;
    }
}
