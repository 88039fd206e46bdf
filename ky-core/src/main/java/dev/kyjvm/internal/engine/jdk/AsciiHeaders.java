package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.http.Headers;
import dev.kyjvm.internal.format.text.HeaderText;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/** Over HTTP/1.1 the JDK's client writes "?" for each byte outside ASCII, and no request can insist on HTTP/2. */
final class AsciiHeaders {
    private static final AtomicBoolean COOKIE_LOGGED = new AtomicBoolean();

    private AsciiHeaders() {}

    /** Whether the request can do without its values outside ASCII, as it can where a server chose them. */
    static boolean suffice(EngineRequest request) {
        return HeaderText.isAscii(withoutValidators(request).without("Cookie"));
    }

    static Headers of(EngineRequest request) {
        Headers headers = withoutValidators(request);
        if (HeaderText.isAscii(headers)) {
            return headers;
        }
        if (COOKIE_LOGGED.compareAndSet(false, true)) {
            LoggerFactory.getLogger("dev.kyjvm")
                    .warn(
                            "The JDK's client cannot send a cookie outside ASCII, so {} goes without it. Use OkHttpEngine.",
                            request);
        }
        StringJoiner kept = new StringJoiner("; ");
        for (String pair : String.join(";", headers.values("Cookie")).split(";", -1)) {
            if (HeaderText.isAscii(pair)) {
                kept.add(pair.trim());
            }
        }
        return kept.length() == 0 ? headers.without("Cookie") : headers.with("Cookie", kept.toString());
    }

    /** Without these a GET is answered in full, which is never wrong. */
    private static Headers withoutValidators(EngineRequest request) {
        Headers headers = request.headers();
        if (!request.method().equals("GET") && !request.method().equals("HEAD")) {
            return headers;
        }
        if (!isAscii(headers, "If-None-Match")) {
            headers = headers.without("If-None-Match").without("If-Modified-Since");
        }
        return isAscii(headers, "If-Range")
                ? headers
                : headers.without("If-Range").without("Range");
    }

    private static boolean isAscii(Headers headers, String name) {
        return !headers.contains(name) || HeaderText.isAscii(String.join("", headers.values(name)));
    }
}
