package dev.kyjvm.internal.request;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Scheduler;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.url.PercentEncoding;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Completes a request for the wire. */
public final class WireRequests {
    private static final List<String> METHODS_WITH_CONTENT = Arrays.asList("POST", "PUT", "PATCH", "QUERY");
    private static final Body NO_CONTENT = Body.of(new byte[0]);

    private WireRequests() {}

    /** Adds what the request implies, so that hop interceptors see what will be sent. */
    public static Request completed(Request request) {
        Url url = request.url();
        Headers headers = request.headers();
        if (!url.username().isEmpty() || !url.password().isEmpty()) {
            byte[] credentials = PercentEncoding.decode(url.username() + ":" + url.password());
            headers = withDefault(
                    headers, "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
            url = url.withoutUserInfo();
        }
        Body body = request.body();
        headers = withDefault(headers, "Content-Type", body == null ? null : body.contentType());
        // A range of a compressed stream cannot be decoded.
        headers = withDefault(headers, "Accept-Encoding", headers.contains("Range") ? "identity" : "gzip, deflate");
        return request.withUrl(url).withHeaders(withDefault(headers, "User-Agent", "ky-jvm"));
    }

    /** Opens the body. The framing follows the body, never a header, since a mismatch would cut or smuggle bytes. */
    public static EngineRequest open(Request request, Scheduler scheduler) {
        Body body =
                request.body() == null && METHODS_WITH_CONTENT.contains(request.method()) ? NO_CONTENT : request.body();
        long length = body == null ? -1 : body.length().orElse(-1);
        String stated = request.headers().get("Content-Length");
        if (stated != null && !stated.equals(Long.toString(body == null ? 0 : length))) {
            throw new IllegalArgumentException(
                    request + ": Content-Length does not match the body: leave the header out");
        }
        if (request.headers().contains("Transfer-Encoding")) {
            throw new IllegalArgumentException(request + ": the engine sets Transfer-Encoding: leave the header out");
        }
        return EngineRequest.of(
                request.withoutHeader("Content-Length"), body == null ? null : body.open(), length, scheduler);
    }

    private static Headers withDefault(Headers headers, String name, @Nullable String value) {
        return value == null || headers.contains(name) ? headers : headers.with(name, value);
    }
}
