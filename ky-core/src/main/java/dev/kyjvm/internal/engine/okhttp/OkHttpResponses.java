package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.ResponseHead;
import dev.kyjvm.http.Headers;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import okhttp3.Protocol;
import okhttp3.Response;

/** Turns the head of OkHttp's response into ours. */
final class OkHttpResponses {
    private OkHttpResponses() {}

    static ResponseHead headOf(Response response, UnaryOperator<String> rawOf) {
        okhttp3.Headers received = response.headers();
        List<Map.Entry<String, String>> lines = new ArrayList<>(received.size());
        for (int i = 0; i < received.size(); i++) {
            lines.add(new SimpleImmutableEntry<>(received.name(i), rawOf.apply(received.value(i))));
        }
        return ResponseHead.of(response.code(), response.message(), Headers.receivedAsLatin1(lines))
                .withProtocol(nameOf(response.protocol()));
    }

    /** OkHttp gives the names that ALPN uses. */
    private static String nameOf(Protocol protocol) {
        if (protocol == Protocol.HTTP_1_1) {
            return "HTTP/1.1";
        }
        String name = protocol.toString();
        return name.charAt(0) == 'h' && Character.isDigit(name.charAt(1))
                ? "HTTP/" + name.charAt(1)
                : name.toUpperCase(Locale.ROOT);
    }
}
