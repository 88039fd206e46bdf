package dev.kyjvm.internal.tls;

import dev.kyjvm.internal.format.url.Hosts;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Matches a host against a certificate's alternative names. The common name counts for nothing (RFC 9525). */
public final class CertificateNames {
    private static final Integer DNS_NAME = 2;
    private static final Integer IP_ADDRESS = 7;

    private CertificateNames() {}

    static void check(String host, X509Certificate certificate) throws CertificateException {
        Collection<List<?>> names = certificate.getSubjectAlternativeNames();
        if (names == null || names.stream().noneMatch(name -> matches(host, name))) {
            throw new CertificateException("the certificate is not for " + host);
        }
    }

    /** A wildcard stands for one whole label, the first, and needs two more after it. */
    public static boolean matchesName(String host, String certified) {
        String name = Hosts.withoutRootDot(host);
        String pattern = Hosts.withoutRootDot(certified.toLowerCase(Locale.ROOT));
        int firstDot = name.indexOf('.');
        boolean hasParentDomain = firstDot > 0 && name.indexOf('.', firstDot + 1) > 0;
        return pattern.equals(name) || (hasParentDomain && pattern.equals("*" + name.substring(firstDot)));
    }

    private static boolean matches(String host, List<?> name) {
        String value = String.valueOf(name.get(1));
        byte[] address = Hosts.address(host);
        return address == null
                ? DNS_NAME.equals(name.get(0)) && matchesName(host, value)
                : IP_ADDRESS.equals(name.get(0)) && Arrays.equals(address, Hosts.address(Hosts.bracketed(value)));
    }
}
