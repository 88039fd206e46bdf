package dev.kyjvm;

import dev.kyjvm.http.Response;
import dev.kyjvm.internal.format.text.BodyText;
import dev.kyjvm.internal.format.text.TextDecoding;
import org.jspecify.annotations.Nullable;

/** The body is malformed, empty, or not in the format that was asked for. */
public final class DecodeException extends KyException {
    private static final long serialVersionUID = 1L;
    private static final int START_LENGTH = 200;

    private final transient Response response;

    /** Makes this error for a call. The library does so itself; a test or a stage of your own may too. */
    public DecodeException(String what, Response response, CallState call, @Nullable Throwable cause) {
        super(what + describe(response), call, cause);
        this.response = response;
    }

    /** The response that could not be read. Its bytes are still there, unless it was streamed. */
    public Response response() {
        return response;
    }

    /** The response's status. */
    public int status() {
        return response.status();
    }

    /** The response's Content-Type as the server sent it; null if it sent none. */
    public @Nullable String contentType() {
        return response.headers().get("Content-Type");
    }

    /** The first 200 characters. The message quotes them only for markup, since data may hold a token. */
    public String bodyStart() {
        return start(response);
    }

    private static String start(Response response) {
        if (!BodyText.isReadable(response)) {
            return "";
        }
        String text = TextDecoding.decodeForDisplay(
                BodyText.readableBytes(response), response.headers().get("Content-Type"));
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
