package dev.kyjvm.internal.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads certificates from PEM, DER and PKCS#7, joined in any order. What it cannot read is an error. */
public final class CertificateBundle {
    /** The first bytes of a certificate or of PKCS#7 in DER: a SEQUENCE of over 127 bytes, and its first child. */
    private static final Pattern DER_START =
            Pattern.compile("(?s)\\x30(?:\\x80|\\x81.|\\x82..|\\x83...)(?:\\x30.{1,4}[\\xA0\\x02]|\\x06\\x09)");

    /** The start of such a SEQUENCE at the very end of the data, too short for DER_START to match. */
    private static final Pattern TRUNCATED_DER_START = Pattern.compile("(?s)(?:^|\\n)\\x30[\\x80-\\x83].{0,8}\\z");

    /** PKCS#12 starts with version 3. It is refused, or we would read its plain certificates and miss the encrypted. */
    private static final Pattern PKCS_12_START = Pattern.compile("(?s)\\x30(?:\\x80|\\x82..|\\x83...)\\x02\\x01\\x03");

    private static final Pattern TYPE_WITH_CERTIFICATES =
            Pattern.compile("(X\\.?509 |TRUSTED )?CERTIFICATE|PKCS7|PKCS #7 SIGNED DATA|CMS");

    /** These often share a file with certificates. */
    private static final Pattern TYPE_WITHOUT_CERTIFICATES =
            Pattern.compile(".*(PRIVATE KEY|PUBLIC KEY|PARAMETERS|CERTIFICATE REQUEST|CRL)");

    private final List<X509Certificate> certificates = new ArrayList<>();
    private final boolean vouchesForServers;

    private CertificateBundle(boolean vouchesForServers) {
        this.vouchesForServers = vouchesForServers;
    }

    /** Refuses a certificate whose own settings say that it must not vouch for servers. */
    public static List<X509Certificate> authorities(byte[] data) {
        return new CertificateBundle(true).read(data);
    }

    /** As in the JDK's trust manager, the first certificate of each private key counts too. */
    public static List<X509Certificate> authorities(KeyStore store) {
        List<X509Certificate> authorities = new ArrayList<>();
        try {
            for (String alias : Collections.list(store.aliases())) {
                if (store.getCertificate(alias) instanceof X509Certificate certificate) {
                    authorities.add(certificate);
                }
            }
        } catch (KeyStoreException e) {
            throw new IllegalArgumentException("Cannot read the trust store: is it loaded?", e);
        }
        if (authorities.isEmpty()) {
            throw new IllegalArgumentException("The trust store shows no certificate: check its password");
        }
        return authorities;
    }

    static List<X509Certificate> chain(byte[] data) {
        return new CertificateBundle(false).read(data);
    }

    private List<X509Certificate> read(byte[] data) {
        String bytes = new String(data, ISO_8859_1);
        if (PKCS_12_START.matcher(bytes).lookingAt()) {
            throw new IllegalArgumentException("The data is in PKCS#12: load it through a KeyStore");
        }
        Matcher der = DER_START.matcher(bytes);
        int position = 0;
        while (der.find(position)) {
            addText(bytes.substring(position, der.start()));
            position = addDer(data, der.start(), "The DER data at byte " + der.start());
        }
        addText(bytes.substring(position));
        if (certificates.isEmpty()) {
            throw new IllegalArgumentException(
                    "The data has no -----BEGIN CERTIFICATE----- block, and no certificate in DER or PKCS#7");
        }
        return certificates;
    }

    private void addText(String bytes) {
        if (TRUNCATED_DER_START.matcher(bytes).find()) {
            throw new IllegalArgumentException("The DER data is cut short");
        }
        for (Pem block : Pem.blocks(bytes)) {
            if (TYPE_WITH_CERTIFICATES.matcher(block.type).matches()) {
                byte[] data = block.decoded();
                int position = 0;
                do {
                    position = addDer(data, position, block.place());
                } while (position < data.length);
            } else if (!TYPE_WITHOUT_CERTIFICATES.matcher(block.type).matches()) {
                throw new IllegalArgumentException(
                        block.place() + " is of a type that cannot be read: remove it, or convert it to CERTIFICATE");
            }
        }
    }

    /** Goes by the content, since Windows labels PKCS#7 as CERTIFICATE. Returns where the next part starts. */
    private int addDer(byte[] data, int start, String place) {
        int end = Der.end(data, start);
        if (end < 0) {
            throw new IllegalArgumentException(place + " is cut short");
        }
        byte[] element = Arrays.copyOfRange(data, start, end);
        try {
            if (Der.firstTagIn(element) == Der.OBJECT_IDENTIFIER) {
                addPkcs7(element, place);
                return end;
            }
            certificates.add((X509Certificate) factory().generateCertificate(new ByteArrayInputStream(element)));
        } catch (CertificateException malformed) {
            throw new IllegalArgumentException(place + " is malformed", malformed);
        }
        return checkSettings(data, end, place);
    }

    /** Returns where the trust settings end, or start if there are none. */
    private int checkSettings(byte[] data, int start, String place) {
        int end = Der.end(data, start);
        if (end < 0) {
            return start;
        }
        byte[] settings = Arrays.copyOfRange(data, start, end);
        if (!TrustSettings.areIn(settings)) {
            return start;
        }
        if (vouchesForServers && !TrustSettings.allowServerAuthentication(settings)) {
            throw new IllegalArgumentException(
                    place + " has trust settings that rule out server authentication: remove that certificate");
        }
        return end;
    }

    /** PKCS#7 keeps no order, so each certificate is put before its issuer, as a chain needs. */
    private void addPkcs7(byte[] element, String place) throws CertificateException {
        List<X509Certificate> unsorted = new ArrayList<>();
        for (Certificate certificate : factory().generateCertificates(new ByteArrayInputStream(element))) {
            unsorted.add((X509Certificate) certificate);
        }
        if (unsorted.isEmpty()) {
            throw new IllegalArgumentException(place + " holds no certificate");
        }
        while (!unsorted.isEmpty()) {
            X509Certificate next = unsorted.stream()
                    .filter(candidate -> !issuedAnother(candidate, unsorted))
                    .findFirst()
                    .orElse(unsorted.get(0));
            unsorted.remove(next);
            certificates.add(next);
        }
    }

    private static boolean issuedAnother(X509Certificate issuer, List<X509Certificate> others) {
        return others.stream()
                .anyMatch(other -> !other.equals(issuer)
                        && other.getIssuerX500Principal().equals(issuer.getSubjectX500Principal()));
    }

    private static CertificateFactory factory() throws CertificateException {
        return CertificateFactory.getInstance("X.509");
    }
}
