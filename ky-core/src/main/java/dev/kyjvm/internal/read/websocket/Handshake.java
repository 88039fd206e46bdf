package dev.kyjvm.internal.read.websocket;

import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The part of the opening handshake that all engines share. Each engine adds the key, and checks the answer to it. */
public final class Handshake {
    private static final String PROTOCOL = "Sec-WebSocket-Protocol";
    private static final String EXTENSIONS = "Sec-WebSocket-Extensions";
    private static final List<String> SET_BY_ENGINE =
            Arrays.asList("Sec-WebSocket-Key", "Sec-WebSocket-Version", "Sec-WebSocket-Accept", EXTENSIONS);
    private static final Pattern TOKEN = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");

    private Handshake() {}

    /** The message quotes no name, since some servers take a token in the place of one. */
    public static List<String> subprotocols(List<String> names) {
        for (String name : names) {
            if (!TOKEN.matcher(name).matches()) {
                throw new IllegalArgumentException(
                        "The name of a subprotocol must not be empty, and may have only letters, digits and !#$%&'*+-.^_`|~");
            }
        }
        return Collections.unmodifiableList(new ArrayList<>(new LinkedHashSet<>(names)));
    }

    static Request prepared(Request request, List<String> subprotocols) {
        if (request.body() != null || !request.method().equals("GET")) {
            throw new IllegalArgumentException(request + ": a WebSocket's handshake is a GET without a body");
        }
        for (String name : SET_BY_ENGINE) {
            if (request.headers().contains(name)) {
                throw new IllegalArgumentException(request + ": the header " + name + " cannot be set");
            }
        }
        List<String> offered = new ArrayList<>(subprotocols);
        offered.addAll(offeredBy(request.headers()));
        // A client's Connection header is meant for its other calls.
        Headers headers = request.headers().without("Connection").without("Upgrade");
        return request.withHeaders(
                offered.isEmpty() ? headers : headers.with(PROTOCOL, String.join(", ", subprotocols(offered))));
    }

    /** What is wrong with a reply of status 101 to this request, or null. */
    static @Nullable String fault(Request request, Headers reply) {
        if (!"websocket".equalsIgnoreCase(reply.get("Upgrade"))) {
            return "the server switched to a protocol other than WebSocket";
        }
        String extensions = reply.get(EXTENSIONS);
        if (extensions != null && !extensions.isEmpty()) {
            return "the server chose a WebSocket extension that was not offered";
        }
        String chosen = chosenBy(reply);
        return chosen == null || offeredBy(request.headers()).contains(chosen)
                ? null
                : "the server chose a subprotocol that was not offered";
    }

    public static @Nullable String subprotocolOf(Response handshake) {
        return chosenBy(handshake.headers());
    }

    private static @Nullable String chosenBy(Headers reply) {
        String chosen = reply.get(PROTOCOL);
        return chosen == null || chosen.isEmpty() ? null : chosen;
    }

    private static List<String> offeredBy(Headers headers) {
        return headers.contains(PROTOCOL)
                ? Arrays.asList(String.join(",", headers.values(PROTOCOL)).split("\\s*,\\s*", -1))
                : Collections.emptyList();
    }
}
