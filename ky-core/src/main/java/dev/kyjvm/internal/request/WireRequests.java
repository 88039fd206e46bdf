package dev.kyjvm.internal.request;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.coding.Codings;
import dev.kyjvm.internal.format.url.PercentEncoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Completes a request for the wire. */
public final class WireRequests {
    private static final List<String> METHODS_WITH_CONTENT = Arrays.asList("POST", "PUT", "PATCH", "QUERY");
    private static final Headers DEFAULTS =
            Headers.empty().with("Accept-Encoding", Codings.acceptEncoding()).with("User-Agent", "ky-jvm");
    private static final Body NO_CONTENT = Body.of(new byte[0]);

    private static final Pattern BOUNDARY = Pattern.compile("(?i)\\s*+;\\s*+boundary=(?:\"[^\"]*+\"|[^;]*+)");

    private WireRequests() {}

    /** Null for a URL without user info. */
    public static @Nullable String basicAuthorization(Url url) {
        return url.username().isEmpty() && url.password().isEmpty()
                ? null
                : "Basic "
                        + Base64.getEncoder()
                                .encodeToString(PercentEncoding.decode(url.username() + ":" + url.password()));
    }

    /** A cookie that the request names itself wins over the jar's. */
    public static Request withCookies(Request request, List<Map.Entry<String, String>> cookies) {
        List<String> pairs = new ArrayList<>(request.headers().values("Cookie"));
        Set<String> ownNames = new HashSet<>();
        for (String pair : String.join(";", pairs).split(";", -1)) {
            ownNames.add(cookieName(pair));
        }
        for (Map.Entry<String, String> cookie : cookies) {
            String pair = cookie.getKey().isEmpty() ? cookie.getValue() : cookie.getKey() + "=" + cookie.getValue();
            if (!ownNames.contains(cookieName(pair))) {
                pairs.add(pair);
            }
        }
        return cookies.isEmpty() ? request : request.withHeader("Cookie", String.join("; ", pairs));
    }

    private static String cookieName(String pair) {
        return pair.split("=", -1)[0].trim();
    }

    /** Adds what the request implies, so that hop interceptors see what will be sent. */
    public static Request completed(Request request) {
        Url url = request.url();
        Headers headers = request.headers();
        String basic = basicAuthorization(url);
        if (basic != null) {
            headers = withDefault(headers, "Authorization", basic);
            url = url.withoutUserInfo();
        }
        Body body = request.body();
        headers = withDefault(headers, "Content-Type", body == null ? null : body.contentType());
        if (!headers.contains("Accept-Encoding") && !headers.contains("Range") && !headers.contains("User-Agent")) {
            return withBoundary(request.withUrl(url).withHeaders(headers.withAll(DEFAULTS)));
        }
        // A range of a compressed stream cannot be decoded.
        headers = withDefault(
                headers, "Accept-Encoding", headers.contains("Range") ? "identity" : DEFAULTS.get("Accept-Encoding"));
        return withBoundary(
                request.withUrl(url).withHeaders(withDefault(headers, "User-Agent", DEFAULTS.get("User-Agent"))));
    }

    /** What is sent as the body; null where there are no framing headers at all. */
    public static @Nullable Body content(Request request) {
        return request.body() == null && METHODS_WITH_CONTENT.contains(request.method()) ? NO_CONTENT : request.body();
    }

    /** The framing follows the body, never a header, since a mismatch would cut or smuggle bytes. */
    public static Request framed(Request request, @Nullable Body body, long length) {
        if (body != null && body.spent()) {
            throw new IllegalArgumentException(
                    request + ": this one-shot body was sent already: make a new one, or use Body.ofStreams");
        }
        String stated = request.headers().get("Content-Length");
        if (stated != null && !stated.equals(Long.toString(body == null ? 0 : length))) {
            throw new IllegalArgumentException(
                    request + ": Content-Length does not match the body: leave the header out");
        }
        if (request.headers().contains("Transfer-Encoding")) {
            throw new IllegalArgumentException(request + ": the engine sets Transfer-Encoding: leave the header out");
        }
        return withBoundary(request.withoutHeader("Content-Length"));
    }

    /** Keeps a multipart type that the caller chose, such as multipart/related, but never a stale boundary. */
    private static Request withBoundary(Request request) {
        if (!(request.body() instanceof Body.Multipart form)) {
            return request;
        }
        String stated = request.headers().get("Content-Type");
        String type = stated != null && stated.toLowerCase(Locale.ROOT).startsWith("multipart/")
                ? BOUNDARY.matcher(stated).replaceAll("")
                : "multipart/form-data";
        return request.withHeader("Content-Type", type + "; boundary=" + form.boundary());
    }

    private static Headers withDefault(Headers headers, String name, @Nullable String value) {
        return value == null || headers.contains(name) ? headers : headers.with(name, value);
    }
}
