package dev.kyjvm.spring.internal.options;

import dev.kyjvm.engine.Tls;
import dev.kyjvm.http.Url;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.core.NestedExceptionUtils;

/** Makes the TLS settings of an SSL bundle. */
final class BundleTls {
    private BundleTls() {}

    static Tls of(ObjectProvider<SslBundles> bundles, String name, @Nullable String baseUrl) {
        SslBundle bundle = find(bundles.getIfAvailable(), name);
        if (bundle.getOptions().isSpecified() || !SslBundle.DEFAULT_PROTOCOL.equals(bundle.getProtocol())) {
            throw new IllegalArgumentException(
                    "the bundle sets ciphers or protocols, which ky cannot apply: name a bundle without them");
        }
        try {
            KeyStore keys = bundle.getStores().getKeyStore();
            KeyStore authorities = bundle.getStores().getTrustStore();
            if (keys == null && authorities == null) {
                throw new IllegalArgumentException("the bundle has neither a key store nor a trust store");
            }
            Tls tls = keys == null ? Tls.system().withoutClientCertificate() : showing(keys, bundle);
            return authorities == null ? tls : trusting(tls, authorities, baseUrl);
        } catch (GeneralSecurityException | IllegalStateException unreadable) {
            throw new IllegalArgumentException(
                    "the bundle cannot be read: " + NestedExceptionUtils.getMostSpecificCause(unreadable), unreadable);
        }
    }

    private static SslBundle find(@Nullable SslBundles bundles, String name) {
        List<String> names = bundles == null ? List.of() : bundles.getBundleNames();
        if (bundles == null || !names.contains(name)) {
            throw new IllegalArgumentException(
                    "there is no SSL bundle " + name + ": define it under spring.ssl.bundle, or name one of " + names);
        }
        return bundles.getBundle(name);
    }

    private static Tls showing(KeyStore keys, SslBundle bundle) {
        String password = bundle.getKey().getPassword();
        if (password == null) {
            password = bundle.getStores().getKeyStorePassword();
        }
        char[] secret = password == null ? null : password.toCharArray();
        String alias = bundle.getKey().getAlias();
        return alias == null
                ? Tls.system().withClientKeyStore(keys, secret)
                : Tls.system().withClientKeyStore(keys, alias, secret);
    }

    /** A bundle's authorities replace the system's, but {@code Tls} adds to those. Pins shut the system's out again. */
    private static Tls trusting(Tls tls, KeyStore authorities, @Nullable String baseUrl)
            throws GeneralSecurityException {
        StringBuilder pem = new StringBuilder();
        List<String> pins = new ArrayList<>();
        for (String alias : Collections.list(authorities.aliases())) {
            Certificate certificate = authorities.getCertificate(alias);
            if (certificate != null) {
                pem.append("-----BEGIN CERTIFICATE-----\n")
                        .append(Base64.getMimeEncoder().encodeToString(certificate.getEncoded()))
                        .append("\n-----END CERTIFICATE-----\n");
                byte[] digest = MessageDigest.getInstance("SHA-256")
                        .digest(certificate.getPublicKey().getEncoded());
                pins.add("sha256/" + Base64.getEncoder().encodeToString(digest));
            }
        }
        if (pins.isEmpty()) {
            throw new IllegalArgumentException("the bundle's trust store shows no certificate: check its password");
        }
        Tls trusting = tls.withTrustedPem(pem.toString());
        return baseUrl == null ? trusting : trusting.withPins(Url.parse(baseUrl).host(), pins.toArray(String[]::new));
    }
}
