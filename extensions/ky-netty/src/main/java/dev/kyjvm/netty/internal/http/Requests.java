package dev.kyjvm.netty.internal.http;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.http.Url;

/** What a request's head has in both protocols. */
final class Requests {
    private Requests() {}

    static String authority(EngineRequest request) {
        String own = request.headers().get("Host");
        if (own != null) {
            return own;
        }
        Url url = request.url();
        return url.port() == (url.isHttps() ? 443 : 80) ? url.host() : url.host() + ":" + url.port();
    }

    static boolean isSetByEngine(String header) {
        return header.equalsIgnoreCase("Host")
                || header.equalsIgnoreCase("Content-Length")
                || header.equalsIgnoreCase("Transfer-Encoding");
    }
}
