package dev.kyjvm.internal.tls;

import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;

/** Does ahead of time what makes a JVM's first handshake slow. */
public final class Handshakes {
    private Handshakes() {}

    /** Reads the authorities, and loads the providers of the usual algorithms. It sends nothing, and never fails. */
    public static void prepare(TlsSetup setup, boolean readsEveryStore) {
        try {
            if (readsEveryStore) {
                var unused = setup.trust();
            } else {
                setup.lazyTrust().readFirstAuthorities();
            }
            KeyPairGenerator.getInstance("EC").initialize(new ECGenParameterSpec("secp256r1"), new SecureRandom());
            KeyAgreement.getInstance("ECDH");
            Signature.getInstance("SHA256withRSA");
            Mac.getInstance("HmacSHA256");
            Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException | RuntimeException | LinkageError failure) {
            // A handshake that needs the same thing fails in the same way, and has a call to tell.
        }
    }
}
