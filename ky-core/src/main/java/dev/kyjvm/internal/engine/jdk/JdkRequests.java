package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.internal.android.BeyondAndroid26;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns our request into the JDK's. */
@BeyondAndroid26
final class JdkRequests {
    private static final String SUBPROTOCOLS = "Sec-WebSocket-Protocol";

    private JdkRequests() {}

    static HttpRequest of(
            EngineRequest request,
            @Nullable ProxyServer proxy,
            HttpClient.Version version,
            Duration pauseBeforeUpload,
            JdkProgress progress) {
        HttpRequest.Builder builder =
                HttpRequest.newBuilder(JdkLimits.uri(request.url())).version(version);
        // The client keeps connections alive by itself, and with Expect it would wait for ever on a silent server.
        AsciiHeaders.of(request)
                .without("Connection")
                .without("Expect")
                .forEach(line -> builder.header(line.getKey(), line.getValue()));
        if (proxy != null && proxy.authorization() != null) {
            builder.header("Proxy-Authorization", proxy.authorization());
        }
        ByteSource body = request.body();
        if (body == null && request.method().equals("GET")) {
            return builder.build();
        }
        if (body == null && request.method().equals("DELETE")) {
            return builder.DELETE().build();
        }
        byte[] bytes = request.bodyBytes();
        HttpRequest.BodyPublisher content = body == null
                ? HttpRequest.BodyPublishers.noBody()
                : bytes != null
                        ? HttpRequest.BodyPublishers.ofByteArray(bytes)
                        : new SourcePublisher(body, request, pauseBeforeUpload);
        return builder.method(request.method(), progress.watched(content)).build();
    }

    static WebSocket.Builder handshake(HttpClient client, EngineRequest request, @Nullable ProxyServer proxy) {
        WebSocket.Builder builder = client.newWebSocketBuilder();
        // The client reads a refusal as text, which a compressed one is not.
        AsciiHeaders.of(request)
                .without("Accept-Encoding")
                .without("Expect")
                .without(SUBPROTOCOLS)
                .forEach(line -> builder.header(line.getKey(), line.getValue()));
        if (proxy != null && proxy.authorization() != null) {
            builder.header("Proxy-Authorization", proxy.authorization());
        }
        String offered = request.headers().get(SUBPROTOCOLS);
        if (offered != null) {
            String[] names = offered.split("\\s*,\\s*", -1);
            builder.subprotocols(names[0], Arrays.copyOfRange(names, 1, names.length));
        }
        return builder;
    }
}
