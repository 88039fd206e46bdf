package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.PercentEncoding;
import dev.kyjvm.internal.linkage.OptionalClasses;
import java.net.URI;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the JDK's client cannot send. This class loads on Android too. */
public final class JdkLimits {
    public static final boolean AVAILABLE = OptionalClasses.isPresent("java.net.http.HttpClient");

    private static final Pattern HOST =
            Pattern.compile("\\[.*|[\\d.]++|(?:[a-z0-9](?:[a-z0-9-]*[a-z0-9])?\\.)*[a-z](?:[a-z0-9-]*[a-z0-9])?\\.?");
    private static final Pattern ILLEGAL_IN_PATH = Pattern.compile("[\\[\\]|^`{}\\\\]|%(?!\\p{XDigit}{2})");
    private static final Pattern ILLEGAL_IN_QUERY = Pattern.compile("[|^`{}\\\\]|%(?!\\p{XDigit}{2})");

    private JdkLimits() {}

    /** Why it cannot honour the request, or null if it can. */
    public static @Nullable String refusal(EngineRequest request, @Nullable ProxyServer proxy, boolean isWebSocket) {
        Headers headers = request.headers();
        String connection = headers.get("Connection");
        if (request.dns() != null) {
            return "uphold dns or addresses";
        }
        if (proxy != null && proxy.isSocks()) {
            return "use a SOCKS proxy";
        }
        if (proxy != null
                && proxy.authorization() != null
                && (request.url().isHttps() || isWebSocket)
                && withholds(proxy.authorization())) {
            return "send Basic credentials with CONNECT, unless the JVM runs with -Djdk.http.auth.tunneling.disabledSchemes=";
        }
        if (headers.contains("Host")
                || headers.contains("Upgrade")
                || (connection != null && !connection.equalsIgnoreCase("keep-alive"))) {
            return "send a Host, Upgrade or Connection header of your own";
        }
        if (request.method().equals("CONNECT")) {
            return "send CONNECT";
        }
        if (!AsciiHeaders.suffice(request)) {
            return "send a header value outside ASCII";
        }
        if (request.url().isHttps() && request.url().host().endsWith(".")) {
            return "use TLS with a host that ends in a dot";
        }
        return HOST.matcher(request.url().host()).matches() ? null : "reach a host whose name java.net.URI refuses";
    }

    /** Whether the client sends this request a second time when its connection drops. */
    static boolean resendsUnasked(EngineRequest request) {
        return request.method().equals("GET")
                || request.method().equals("HEAD")
                || System.getProperty("jdk.httpclient.enableAllMethodRetry") != null;
    }

    /** java.net.URI refuses a few characters that WHATWG leaves as they are, so those are percent-encoded. */
    static URI uri(Url url) {
        String query = url.query();
        return URI.create(url.origin()
                + escaped(url.path(), ILLEGAL_IN_PATH)
                + (query == null ? "" : "?" + escaped(query, ILLEGAL_IN_QUERY)));
    }

    private static String escaped(String text, Pattern illegal) {
        StringBuilder out = new StringBuilder();
        int from = 0;
        for (Matcher found = illegal.matcher(text); found.find(); from = found.end()) {
            out.append(text, from, found.start()).append(PercentEncoding.component(found.group()));
        }
        return from == 0 ? text : out.append(text, from, text.length()).toString();
    }

    private static boolean withholds(String authorization) {
        String disabled = System.getProperty("jdk.http.auth.tunneling.disabledSchemes", "Basic")
                .toLowerCase(Locale.ROOT);
        return Arrays.asList(disabled.split("\\s*,\\s*", -1))
                .contains(authorization.split(" ", -1)[0].toLowerCase(Locale.ROOT));
    }
}
