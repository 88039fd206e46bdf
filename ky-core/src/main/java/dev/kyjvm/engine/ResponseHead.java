package dev.kyjvm.engine;

import dev.kyjvm.http.Headers;
import org.jspecify.annotations.Nullable;

/** What arrives before a response's body. */
public final class ResponseHead {
    private final int status;
    private final String statusText;
    private final Headers headers;
    private final @Nullable String protocol;

    private ResponseHead(int status, String statusText, Headers headers, @Nullable String protocol) {
        this.status = status;
        this.statusText = statusText;
        this.headers = headers;
        this.protocol = protocol;
    }

    public static ResponseHead of(int status, String statusText, Headers headers) {
        return new ResponseHead(status, statusText, headers, null);
    }

    /** Such as {@code HTTP/1.1} or {@code HTTP/2}. Over HTTP/1, a body without a length or chunks cannot show a cut. */
    public ResponseHead withProtocol(String protocol) {
        return new ResponseHead(status, statusText, headers, protocol);
    }

    /** Null where the engine does not say. */
    public @Nullable String protocol() {
        return protocol;
    }

    public int status() {
        return status;
    }

    public String statusText() {
        return statusText;
    }

    public Headers headers() {
        return headers;
    }
}
