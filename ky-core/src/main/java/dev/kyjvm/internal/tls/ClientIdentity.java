package dev.kyjvm.internal.tls;

import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** One client certificate, offered to every server that asks for a key of its kind. */
public final class ClientIdentity extends X509ExtendedKeyManager {
    private static final String ALIAS = "client";

    public final List<X509Certificate> chain;
    public final PrivateKey key;

    ClientIdentity(List<X509Certificate> chain, PrivateKey key) {
        this.chain = chain;
        this.key = key;
    }

    public static ClientIdentity parse(byte[] certificates, byte[] key) {
        List<X509Certificate> chain = CertificateBundle.chain(certificates);
        return new ClientIdentity(chain, PrivateKeys.read(key, chain.get(0).getPublicKey())).requirePair();
    }

    /** Without an alias, the store must hold exactly one key. */
    public static ClientIdentity fromStore(KeyStore store, @Nullable String alias, char @Nullable [] password) {
        try {
            List<String> aliases = new ArrayList<>();
            for (String name : alias == null ? Collections.list(store.aliases()) : Collections.singletonList(alias)) {
                if (store.entryInstanceOf(name, KeyStore.PrivateKeyEntry.class)) {
                    aliases.add(name);
                }
            }
            if (aliases.size() != 1) {
                throw new IllegalArgumentException(
                        "Name one private key of the KeyStore by its alias; found " + aliases);
            }
            List<X509Certificate> chain = new ArrayList<>();
            Arrays.stream(store.getCertificateChain(aliases.get(0))).forEach(link -> chain.add((X509Certificate) link));
            PrivateKey key = (PrivateKey) store.getKey(aliases.get(0), password);
            // A key in a device has no encoding, and a trial signature might ask for its PIN.
            boolean canBeTried = key.getFormat() != null && key.getAlgorithm().matches("RSA|EC");
            ClientIdentity identity = new ClientIdentity(chain, key);
            return canBeTried ? identity.requirePair() : identity;
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException(
                    "Cannot read the key of the KeyStore: is it loaded, and the password right?", e);
        }
    }

    @Override
    public @Nullable String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
        return aliasFor(keyTypes);
    }

    @Override
    public @Nullable String chooseEngineClientAlias(String[] keyTypes, Principal[] issuers, SSLEngine engine) {
        return aliasFor(keyTypes);
    }

    @Override
    public String @Nullable [] getClientAliases(String keyType, Principal[] issuers) {
        return aliasFor(keyType) == null ? null : new String[] {ALIAS};
    }

    @Override
    public X509Certificate[] getCertificateChain(String alias) {
        return chain.toArray(new X509Certificate[0]);
    }

    @Override
    public PrivateKey getPrivateKey(String alias) {
        return key;
    }

    @Override
    public String @Nullable [] getServerAliases(String keyType, Principal[] issuers) {
        return null;
    }

    @Override
    public @Nullable String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
        return null;
    }

    private @Nullable String aliasFor(String... keyTypes) {
        return Arrays.asList(keyTypes).contains(key.getAlgorithm()) ? ALIAS : null;
    }

    private ClientIdentity requirePair() {
        if (!isPair()) {
            throw new IllegalArgumentException("The private key does not belong to the first certificate");
        }
        return this;
    }

    private boolean isPair() {
        String algorithm = switch (key.getAlgorithm()) {
            case "RSA" -> "SHA256withRSA";
            case "EC" -> "SHA256withECDSA";
            default -> key.getAlgorithm();
        };
        try {
            Signature signature = Signature.getInstance(algorithm);
            signature.initSign(key);
            signature.update((byte) 0);
            byte[] signed = signature.sign();
            signature.initVerify(chain.get(0).getPublicKey());
            signature.update((byte) 0);
            return signature.verify(signed);
        } catch (GeneralSecurityException mismatch) {
            return false;
        }
    }
}
