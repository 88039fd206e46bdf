package dev.kyjvm;

import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.ResponseMetadata;
import dev.kyjvm.internal.format.json.ServerReason;
import dev.kyjvm.internal.format.text.BodyText;
import dev.kyjvm.internal.format.text.MediaType;
import dev.kyjvm.internal.format.text.TextDecoding;
import dev.kyjvm.internal.format.text.UnreadableTextException;
import dev.kyjvm.json.TypeRef;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The server answered with a status outside 200-299. The message ends with the reason that a JSON body gives, with the
 * request's secrets masked, unless {@link Options.Builder#showServerReason} is off.
 *
 * <pre>{@code
 * try {
 *     api.get("users/7").blocking().send();
 * } catch (HttpStatusException e) {
 *     String detail = e.body(String.class).orElse("");
 * }
 * }</pre>
 */
public final class HttpStatusException extends KyException {
    private static final long serialVersionUID = 1L;

    private final transient Response response;
    private final @Nullable Duration retryAfter;

    /** Makes this error for a call. {@code retryAfter} is the wait that the server asked for, or null. */
    public HttpStatusException(Response response, @Nullable Duration retryAfter, CallState call) {
        super(describe(response, retryAfter, call), response.status(), ServerReason.inBody(response, call), call);
        this.response = response;
        this.retryAfter = retryAfter;
    }

    /** The response's status. */
    public int status() {
        return response.status();
    }

    /** The response, whose body can be read as text or JSON. */
    public Response response() {
        return response;
    }

    /** How long the server asked to wait before trying again. */
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }

    /** Like {@link #body(TypeRef)}, for a type without type arguments. */
    public <T> Optional<T> body(Class<T> type) {
        return body(TypeRef.of(type));
    }

    /** The body by its format or as JSON, and for String as text. Empty where it does not fit, as with a proxy's error page. */
    @SuppressWarnings("unchecked")
    public <T> Optional<T> body(TypeRef<T> type) {
        if (!BodyText.isReadable(response)) {
            return Optional.empty();
        }
        try {
            return Optional.ofNullable((T)
                    (type.type() == String.class
                            ? TextDecoding.decode(
                                    response.bytes(), response.headers().get("Content-Type"))
                            : ResponseMetadata.of(response).reader().readQuietly(response, type)));
        } catch (KyException | UnreadableTextException unfit) {
            return Optional.empty();
        }
    }

    /** The RFC 9457 problem, where the body is a readable {@code application/problem+json} object. */
    public Optional<Problem> problem() {
        MediaType type = MediaType.parse(response.headers().get("Content-Type"));
        boolean isProblem = type != null && type.essence().equals("application/problem+json");
        return isProblem ? body(Map.class).map(Problem::new) : Optional.empty();
    }

    private static String describe(Response response, @Nullable Duration retryAfter, CallState call) {
        return ("the server answered " + response.status() + " " + ServerReason.statusText(response, call)).trim()
                + (response.redirected() ? " at " + response.url().redacted() : "")
                + (response.truncated() ? ", with a truncated body" : "")
                + (retryAfter == null
                        ? ""
                        : ", and asks for a wait of " + retryAfter.toMillis() + " ms (see maxRetryAfter)");
    }
}
