package dev.kyjvm.engine;

import dev.kyjvm.http.Headers;
import org.jspecify.annotations.Nullable;

/** The status and headers of a response, which an engine reports before the body. Immutable. */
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

    /** Creates a head that names no protocol. Pass an empty status text if there is none, as in HTTP/2. */
    public static ResponseHead of(int status, String statusText, Headers headers) {
        return new ResponseHead(status, statusText, headers, null);
    }

    /**
     * Returns a copy that names the protocol, such as {@code HTTP/1.1} or {@code HTTP/2}. The library uses it to tell
     * whether a body is provably whole: over HTTP/1, a body without a length or chunks ends in the same way when it is
     * cut short.
     */
    public ResponseHead withProtocol(String protocol) {
        return new ResponseHead(status, statusText, headers, protocol);
    }

    /** The protocol, such as {@code HTTP/2}, or null if the engine did not name it. */
    public @Nullable String protocol() {
        return protocol;
    }

    /** The status code of the final response, such as 200. */
    public int status() {
        return status;
    }

    /** The reason phrase, such as {@code Not Found}. It is empty if the server or the engine gave none. */
    public String statusText() {
        return statusText;
    }

    /** The headers as the server sent them. */
    public Headers headers() {
        return headers;
    }
}
