package dev.kyjvm.internal.tls;

import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/** The client certificates from which a handshake picks one, or the reason why they could not be read. */
public final class ClientKeys {
    public static final ClientKeys NONE = new ClientKeys(null, Collections.emptyList(), null);

    private static final String[] KEY_TYPES = {"RSA", "EC", "RSASSA-PSS", "EdDSA", "DSA"};

    /** For an engine that takes no key manager. They are grouped by key type, each group in the manager's order. */
    public final List<ClientIdentity> identities;

    /** Null where there is no certificate to show. */
    public final @Nullable X509KeyManager manager;

    /** Such a manager decides at each handshake, so {@link #identities} is empty and cannot stand in for it. */
    public final boolean isUsersManager;

    private final @Nullable String fault;

    private ClientKeys(@Nullable X509KeyManager manager, List<ClientIdentity> identities, @Nullable String fault) {
        this.manager = manager;
        this.identities = identities;
        this.fault = fault;
        isUsersManager = false;
    }

    private ClientKeys(X509KeyManager usersManager) {
        manager = new UsersKeyManager(usersManager);
        identities = Collections.emptyList();
        fault = null;
        isUsersManager = true;
    }

    public static ClientKeys chosenBy(X509KeyManager usersManager) {
        return new ClientKeys(usersManager);
    }

    public static ClientKeys of(ClientIdentity identity) {
        return new ClientKeys(identity, Collections.singletonList(identity), null);
    }

    static ClientKeys managedBy(KeyManager[] managers) {
        for (KeyManager manager : managers) {
            // An SSLContext, too, uses only the first of this type.
            if (manager instanceof X509KeyManager chosen) {
                return new ClientKeys(chosen, identitiesOf(chosen), null);
            }
        }
        return NONE;
    }

    static ClientKeys unreadable(String fault) {
        return new ClientKeys(null, Collections.emptyList(), fault);
    }

    /** Fails a handshake in the way that every engine passes on, and that is not retried. */
    void requireReadable() throws CertificateException {
        if (fault != null) {
            throw new CertificateException(fault);
        }
    }

    private static List<ClientIdentity> identitiesOf(X509KeyManager manager) {
        List<ClientIdentity> identities = new ArrayList<>();
        for (String keyType : KEY_TYPES) {
            String[] aliases = manager.getClientAliases(keyType, null);
            for (String alias : aliases == null ? new String[0] : aliases) {
                X509Certificate[] chain = manager.getCertificateChain(alias);
                PrivateKey key = manager.getPrivateKey(alias);
                if (chain != null && key != null) {
                    identities.add(new ClientIdentity(Arrays.asList(chain), key));
                }
            }
        }
        return identities;
    }
}
