package dev.kyjvm.internal.format.url;

import java.util.regex.Pattern;

/** A WebSocket's handshake is an HTTP request, and so its origin, cookies and proxy are those of the http URL. */
public final class WebSocketUrls {
    private static final Pattern SCHEME = Pattern.compile("(?i)^[\\x00- ]*ws(s?):");

    private WebSocketUrls() {}

    /** Leaves any URL alone that is not ws or wss. */
    public static String asHttp(String url) {
        return SCHEME.matcher(url).replaceFirst("http$1:");
    }
}
