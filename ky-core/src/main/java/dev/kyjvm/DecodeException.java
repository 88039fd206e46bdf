package dev.kyjvm;

import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.ResponseMetadata;
import dev.kyjvm.internal.format.text.TextDecoding;
import org.jspecify.annotations.Nullable;

/** The body is malformed, empty, or not in the format that was asked for. */
public final class DecodeException extends KyException {
    private static final long serialVersionUID = 1L;
    private static final int START_LENGTH = 200;

    private final transient Response response;

    public DecodeException(String what, Response response, CallState call, @Nullable Throwable cause) {
        super(what + describe(response), call, cause);
        this.response = response;
    }

    public Response response() {
        return response;
    }

    public int status() {
        return response.status();
    }

    public @Nullable String contentType() {
        return response.headers().get("Content-Type");
    }

    /** The first 200 characters. The message quotes them only for markup, since data may hold a token. */
    public String bodyStart() {
        return start(response);
    }

    private static String start(Response response) {
        String text = response.streamed() || ResponseMetadata.of(response).codings != null
                ? ""
                : TextDecoding.decodeForDisplay(
                        ResponseMetadata.bodyOf(response), response.headers().get("Content-Type"));
        return text.substring(0, Math.min(text.length(), START_LENGTH));
    }

    private static String describe(Response response) {
        String type = response.headers().get("Content-Type");
        String start = start(response).replaceAll("[\\s\\p{Cntrl}]+", " ").trim();
        return "; status " + response.status() + ", " + (type == null ? "no content type" : type)
                + (start.startsWith("<")
                        ? ", body starts with " + start.replaceAll("\\?[^\\s\"'>]*=[^\\s\"'>]*", "?***")
                        : "");
    }
}
