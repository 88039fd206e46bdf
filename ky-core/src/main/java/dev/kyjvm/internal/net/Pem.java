package dev.kyjvm.internal.net;

import dev.kyjvm.internal.body.TextDecoding;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads certificates and keys from PEM text. Its messages never quote that text. */
public final class Pem {
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----");
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final byte[] VERSION_0 = {2, 1, 0};

    private Pem() {}

    public static String read(Path file) {
        try {
            return TextDecoding.decode(Files.readAllBytes(file), null);
        } catch (IOException e) {
            throw new IllegalArgumentException("Cannot read the PEM file: " + e, e);
        }
    }

    public static List<X509Certificate> certificates(String pem) {
        List<X509Certificate> certificates = new ArrayList<>();
        for (Map.Entry<String, String> block : blocks(pem)) {
            try {
                if (block.getKey().equals("CERTIFICATE")) {
                    InputStream der = new ByteArrayInputStream(decoded(block.getValue()));
                    certificates.add((X509Certificate)
                            CertificateFactory.getInstance("X.509").generateCertificate(der));
                }
            } catch (CertificateException e) {
                throw new IllegalArgumentException(
                        "Certificate " + (certificates.size() + 1) + " of the PEM text is malformed", e);
            }
        }
        if (certificates.isEmpty()) {
            throw new IllegalArgumentException("The PEM text has no -----BEGIN CERTIFICATE----- block");
        }
        return certificates;
    }

    /** Takes PKCS#8, PKCS#1 and SEC 1. The last two name no algorithm, so that of the public key is used. */
    public static PrivateKey privateKey(String pem, PublicKey publicKey) {
        for (Map.Entry<String, String> block : blocks(pem)) {
            if (!block.getKey().endsWith("PRIVATE KEY")) {
                continue;
            }
            if (block.getKey().contains("ENCRYPTED") || block.getValue().contains("Proc-Type:")) {
                throw new IllegalArgumentException(
                        "The private key is encrypted: decrypt it, or load it through a KeyStore");
            }
            byte[] der = decoded(block.getValue());
            byte[] pkcs8 = block.getKey().equals("PRIVATE KEY")
                    ? der
                    : element(SEQUENCE, VERSION_0, algorithmOf(publicKey), element(OCTET_STRING, der));
            try {
                return KeyFactory.getInstance(publicKey.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
            } catch (GeneralSecurityException e) {
                throw new IllegalArgumentException(
                        "The private key is no " + publicKey.getAlgorithm() + " key, as its certificate needs", e);
            }
        }
        throw new IllegalArgumentException("The PEM text has no PRIVATE KEY block");
    }

    private static List<Map.Entry<String, String>> blocks(String pem) {
        List<Map.Entry<String, String>> blocks = new ArrayList<>();
        Matcher begin = BLOCK.matcher(pem);
        for (int from = 0; begin.find(from); ) {
            from = pem.indexOf("-----END " + begin.group(1) + "-----", begin.end());
            if (from < 0) {
                throw new IllegalArgumentException("The PEM text is cut short in a " + begin.group(1) + " block");
            }
            blocks.add(new AbstractMap.SimpleImmutableEntry<>(begin.group(1), pem.substring(begin.end(), from)));
        }
        return blocks;
    }

    private static byte[] decoded(String base64) {
        try {
            return Base64.getDecoder().decode(base64.replaceAll("\\s", ""));
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException("A block of the PEM text is not base64");
        }
    }

    /** The first element of the key's SubjectPublicKeyInfo. */
    private static byte[] algorithmOf(PublicKey key) {
        byte[] info = key.getEncoded();
        int start = 2 + lengthBytes(info[1]);
        int extra = lengthBytes(info[start + 1]);
        int length = extra == 0 ? info[start + 1] : 0;
        for (int i = 0; i < extra; i++) {
            length = (length << 8) | (info[start + 2 + i] & 0xFF);
        }
        return Arrays.copyOfRange(info, start, start + 2 + extra + length);
    }

    private static int lengthBytes(byte first) {
        return first < 0 ? first & 0x7F : 0;
    }

    private static byte[] element(int tag, byte[]... contents) {
        int length = Arrays.stream(contents).mapToInt(content -> content.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        int extra = length < 0x80 ? 0 : (39 - Integer.numberOfLeadingZeros(length)) / 8;
        out.write(extra == 0 ? length : 0x80 | extra);
        for (int i = extra - 1; i >= 0; i--) {
            out.write(length >> (8 * i));
        }
        for (byte[] content : contents) {
            out.write(content, 0, content.length);
        }
        return out.toByteArray();
    }
}
