package dev.kyjvm.internal.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Collections;
import java.util.List;

/** Reads an unencrypted private key in PKCS#8, PKCS#1 or SEC 1, from PEM or DER. Its messages never quote the key. */
final class PrivateKeys {
    private static final byte[] VERSION_0 = {2, 1, 0};

    private PrivateKeys() {}

    /** PKCS#1 and SEC 1 name no algorithm, so that of the public key is used. */
    static PrivateKey read(byte[] data, PublicKey publicKey) {
        boolean isDer = Der.end(data, 0) == data.length && Der.tag(data) == Der.SEQUENCE;
        byte[] der = isDer ? data : fromPem(data);
        List<byte[]> fields = Der.end(der, 0) < 0 ? Collections.emptyList() : Der.children(der);
        // An encrypted PKCS#8 key has two fields: the encryption algorithm and the encrypted bytes.
        if (fields.size() == 2 && Der.tag(fields.get(0)) == Der.SEQUENCE) {
            throw encrypted();
        }
        boolean namesAlgorithm = fields.size() > 1 && Der.tag(fields.get(1)) == Der.SEQUENCE;
        byte[] pkcs8 = namesAlgorithm
                ? der
                : Der.element(Der.SEQUENCE, VERSION_0, algorithmOf(publicKey), Der.element(Der.OCTET_STRING, der));
        try {
            return KeyFactory.getInstance(publicKey.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException(
                    "The private key is no " + publicKey.getAlgorithm() + " key, as its certificate needs", e);
        }
    }

    private static byte[] fromPem(byte[] data) {
        for (Pem block : Pem.blocks(new String(data, ISO_8859_1))) {
            if (block.type.endsWith("PRIVATE KEY")) {
                if (block.type.contains("ENCRYPTED") || block.body.contains("Proc-Type:")) {
                    throw encrypted();
                }
                return block.decoded();
            }
        }
        throw new IllegalArgumentException("The PEM text has no PRIVATE KEY block");
    }

    private static IllegalArgumentException encrypted() {
        return new IllegalArgumentException("The private key is encrypted: decrypt it, or load it through a KeyStore");
    }

    /** The first element of the key's SubjectPublicKeyInfo. */
    private static byte[] algorithmOf(PublicKey key) {
        return Der.children(key.getEncoded()).get(0);
    }
}
