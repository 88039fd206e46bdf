package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.engine.common.Failures;
import java.net.http.HttpClient;
import org.jspecify.annotations.Nullable;

/** Chooses the version of HTTP to ask for. The server may still answer a wish for HTTP/2 with HTTP/1.1. */
@BeyondAndroid26
final class HttpVersionChoice {
    private HttpVersionChoice() {}

    /** The state is null on plain HTTP, where version 2 would mean an Upgrade header that nobody asked for. */
    static HttpClient.Version first(EngineRequest request, SharedClient.@Nullable OriginState origin) {
        // Over HTTP/2 an upload can hang when the server refuses it early (JDK 17) or goes away (JDK 25).
        boolean triesHttp2 = origin != null && (!request.hasStreamedBody() || origin.lacksHttp1);
        return triesHttp2 ? HttpClient.Version.HTTP_2 : HttpClient.Version.HTTP_1_1;
    }

    /** The client neither queues nor opens a second HTTP/2 connection. Nothing has been written at this point. */
    static boolean isOutOfStreams(Throwable failure) {
        return "too many concurrent streams".equals(Failures.root(failure).getMessage());
    }

    /** A handshake that offered only HTTP/1.1 was turned down for that. */
    static boolean refusesHttp1(Throwable failure) {
        return String.valueOf(Failures.root(failure).getMessage()).contains("no_application_protocol");
    }
}
