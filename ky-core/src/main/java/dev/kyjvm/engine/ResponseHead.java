package dev.kyjvm.engine;

import dev.kyjvm.http.Headers;

/** What arrives before a response's body. */
public final class ResponseHead {
    private final int status;
    private final String statusText;
    private final Headers headers;

    private ResponseHead(int status, String statusText, Headers headers) {
        this.status = status;
        this.statusText = statusText;
        this.headers = headers;
    }

    public static ResponseHead of(int status, String statusText, Headers headers) {
        return new ResponseHead(status, statusText, headers);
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
