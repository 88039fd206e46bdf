package dev.kyjvm.internal.tls;

import dev.kyjvm.internal.format.bytes.Digests;
import dev.kyjvm.internal.format.url.Hosts;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The pinned public keys of a host. Its certificate chain must contain at least one of them. */
public final class Pins {
    private static final Pattern PIN = Pattern.compile("sha256//?([A-Za-z0-9+/]{43}=)");

    private final String hosts;
    private final Set<String> digests = new HashSet<>();

    public Pins(String host, String... pins) {
        hosts = host.startsWith("*.") ? "*." + Hosts.canonical(host.substring(2)) : Hosts.canonical(host);
        if (hosts.lastIndexOf('*') > 0 || hosts.matches("\\*[^.]*|\\*\\.[^.]*")) {
            throw new IllegalArgumentException("A pin is for a host, or for *. and a domain, unlike " + host);
        }
        for (String pin : pins) {
            Matcher parts = PIN.matcher(pin);
            if (!parts.matches()) {
                throw new IllegalArgumentException(
                        "A pin is sha256/ and the base64 of a public key's digest, unlike " + pin);
            }
            digests.add(parts.group(1));
        }
        if (digests.isEmpty()) {
            throw new IllegalArgumentException("Give at least one pin for " + host);
        }
    }

    @Override
    public String toString() {
        return hosts + digests;
    }

    static void check(List<Pins> all, String host, X509Certificate[] presented, Supplier<X509Certificate[]> roots)
            throws CertificateException {
        Set<String> wanted = new HashSet<>();
        all.stream()
                .filter(pins -> CertificateNames.matchesName(host, pins.hosts))
                .forEach(pins -> wanted.addAll(pins.digests));
        if (wanted.isEmpty()) {
            return;
        }
        List<String> found = new ArrayList<>();
        for (X509Certificate link : signers(presented, roots.get())) {
            found.add(Base64.getEncoder()
                    .encodeToString(
                            Digests.create("SHA-256").digest(link.getPublicKey().getEncoded())));
        }
        if (Collections.disjoint(wanted, found)) {
            throw new CertificateException(
                    "no key of " + host + " is pinned; it has sha256/" + String.join(", sha256/", found));
        }
    }

    /** The leaf and the certificates that really signed it. A server could append any pinned one to its chain. */
    private static List<X509Certificate> signers(X509Certificate[] presented, X509Certificate[] roots) {
        List<X509Certificate> candidates = new ArrayList<>(Arrays.asList(presented));
        candidates.addAll(Arrays.asList(roots));
        List<X509Certificate> chain = new ArrayList<>(Collections.singletonList(presented[0]));
        for (int i = 0; i < chain.size(); i++) {
            for (X509Certificate candidate : candidates) {
                if (!chain.contains(candidate) && signed(candidate, chain.get(i))) {
                    chain.add(candidate);
                }
            }
        }
        return chain;
    }

    private static boolean signed(X509Certificate issuer, X509Certificate subject) {
        if (issuer.getBasicConstraints() < 0
                || !issuer.getSubjectX500Principal().equals(subject.getIssuerX500Principal())) {
            return false;
        }
        try {
            subject.verify(issuer.getPublicKey());
            return true;
        } catch (GeneralSecurityException otherKey) {
            return false;
        }
    }
}
