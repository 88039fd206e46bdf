package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.http.Url;
import io.ktor.http.Parameters;
import io.ktor.http.URLProtocol;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Collections;

/** Ktor's URL builder re-encodes a target and throws on a stray %. The constructor, which Java can call, does not. */
final class RawUrls {
    private RawUrls() {}

    /**
     * CIO connects to the given host. The Host header is set apart from it.
     *
     * <p>Given no proxy, CIO takes the JVM's for every URL that java.net.URI can parse. So a direct URL has a space
     * before its path. Only the path and the query of that text are sent.
     */
    static io.ktor.http.Url of(Url url, String host, boolean isDirect) {
        URLProtocol protocol = url.isHttps() ? URLProtocol.Companion.getHTTPS() : URLProtocol.Companion.getHTTP();
        return new io.ktor.http.Url(
                protocol,
                host,
                url.port(),
                Collections.singletonList(""),
                Parameters.Companion.getEmpty(),
                "",
                null,
                null,
                "".equals(url.query()),
                url.origin() + (isDirect ? " " : "") + url.target());
    }

    /** In brackets, CIO would compare an IPv6 address with a certificate's as text, and never find it. */
    static String host(Url url) throws IOException {
        return url.host().startsWith("[") ? InetAddress.getByName(url.host()).getHostAddress() : url.host();
    }
}
