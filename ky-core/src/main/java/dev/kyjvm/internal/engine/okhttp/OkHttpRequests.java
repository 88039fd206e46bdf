package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Headers;
import dev.kyjvm.internal.engine.common.ByteEscapes;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;

/** Turns our request into OkHttp's. */
final class OkHttpRequests {
    private static final List<String> NEEDING_A_BODY = Arrays.asList("PROPPATCH", "REPORT");

    private OkHttpRequests() {}

    static @Nullable RequestBody bodyOf(EngineRequest request, CompletableFuture<?> closed) {
        ByteSource source = request.body();
        if (source == null) {
            return NEEDING_A_BODY.contains(request.method()) ? RequestBody.create(new byte[0]) : null;
        }
        if (request.method().equals("GET") || request.method().equals("HEAD")) {
            throw new IllegalArgumentException(
                    request + ": OkHttp sends no body with this method: use QUERY, or JdkEngine");
        }
        byte[] bytes = request.bodyBytes();
        return bytes == null ? new SourceBody(source, request.contentLength(), closed) : RequestBody.create(bytes);
    }

    static Request.Builder requestOf(
            EngineRequest request, HttpUrls urls, @Nullable RequestBody body, ByteEscapes.Encoder values) {
        HttpUrl url = urls.of(request.url());
        if (url == null) {
            throw new IllegalArgumentException(request + ": OkHttp does not take this host or port");
        }
        Headers headers = request.headers();
        okhttp3.Headers.Builder lines = new okhttp3.Headers.Builder();
        headers.forEach(line -> lines.addUnsafeNonAscii(line.getKey(), values.textFor(line.getValue())));
        // Without this header OkHttp would ask for gzip, and decode it.
        if (!headers.contains("Accept-Encoding")) {
            lines.add("Accept-Encoding", "identity");
        }
        Request.Builder outgoing =
                new Request.Builder().url(url).method(request.method(), body).headers(lines.build());
        // Only AddressGuard needs this tag.
        return request.dns() == null ? outgoing : outgoing.tag(EngineRequest.class, request);
    }
}
