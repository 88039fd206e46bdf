package dev.kyjvm.internal.cio;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Checks the host against a certificate's alternative names, which CIO skips where those are of another kind. */
final class HostCheck implements X509TrustManager {
    /** CIO has one trust manager for all hosts, so each exchange's coroutine carries its own here. */
    static final ThreadLocal<@Nullable String> EXPECTED_HOST = new ThreadLocal<>();

    private static final Integer DNS_NAME = 2;
    private static final Integer IP_ADDRESS = 7;
    private static final Pattern IP_LITERAL = Pattern.compile("\\[.*|[\\d.]+");

    private final X509TrustManager trust;

    HostCheck(X509TrustManager trust) {
        this.trust = trust;
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        trust.checkServerTrusted(chain, authType);
        String host = EXPECTED_HOST.get();
        Collection<List<?>> names = chain[0].getSubjectAlternativeNames();
        if (host == null || names == null || names.stream().noneMatch(name -> matches(host, name))) {
            throw new CertificateException("the certificate is not for " + host);
        }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        trust.checkClientTrusted(chain, authType);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return trust.getAcceptedIssuers();
    }

    private static boolean matches(String host, List<?> name) {
        String value = String.valueOf(name.get(1));
        if (IP_LITERAL.matcher(host).matches()) {
            return IP_ADDRESS.equals(name.get(0)) && sameAddress(host, value);
        }
        return DNS_NAME.equals(name.get(0)) && matchesName(host, value);
    }

    /** A wildcard stands for one whole label, the first, and needs two more after it. */
    static boolean matchesName(String host, String certified) {
        String name = host.replaceAll("\\.$", "");
        String pattern = certified.toLowerCase(Locale.ROOT).replaceAll("\\.$", "");
        int firstDot = name.indexOf('.');
        boolean hasParentDomain = firstDot > 0 && name.indexOf('.', firstDot + 1) > 0;
        return pattern.equals(name) || (hasParentDomain && pattern.equals("*" + name.substring(firstDot)));
    }

    private static boolean sameAddress(String literal, String other) {
        try {
            return Arrays.equals(InetAddress.getAllByName(literal), InetAddress.getAllByName(other));
        } catch (UnknownHostException malformed) {
            return false;
        }
    }
}
