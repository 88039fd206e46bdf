package dev.kyjvm.http;

import dev.kyjvm.internal.request.Methods;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An immutable request. {@link #toString()} masks secrets.
 *
 * <pre>{@code
 * Request request = Request.of("PUT", "https://api.example.com/notes/7").withBody(Body.of("hello"));
 * }</pre>
 */
public final class Request implements Outcome {
    private static final List<String> STANDARD_METHODS =
            Arrays.asList("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "TRACE", "QUERY");

    private final String method;
    private final Url url;
    private final Headers headers;
    private final @Nullable Body body;

    private Request(String method, Url url, Headers headers, @Nullable Body body) {
        this.method = method;
        this.url = url;
        this.headers = headers;
        this.body = body;
    }

    /** A standard method is upper-cased; any other keeps its case. */
    public static Request of(String method, Url url) {
        return new Request(normalized(method), url, Headers.empty(), null);
    }

    /**
     * Like {@link #of(String, Url)}, and parses the URL.
     *
     * @throws IllegalArgumentException if it is no absolute http or https URL, or the method is no token
     */
    public static Request of(String method, String url) {
        return of(method, Url.parse(url));
    }

    /** The method, such as {@code GET}. */
    public String method() {
        return method;
    }

    /** The absolute URL, with its path and search parameters filled in. */
    public Url url() {
        return url;
    }

    /** Where these name no Content-Type, the body's own is sent. */
    public Headers headers() {
        return headers;
    }

    /** Null for a request without one. */
    public @Nullable Body body() {
        return body;
    }

    /**
     * Whether the method is one that HTTP lets a client repeat: GET, HEAD, OPTIONS, TRACE, QUERY, PUT or DELETE. A
     * one-shot body still cannot be sent twice.
     */
    public boolean idempotent() {
        return Methods.IDEMPOTENT.contains(method);
    }

    /** A copy with this method. A standard method is upper-cased. */
    public Request withMethod(String method) {
        return new Request(normalized(method), url, headers, body);
    }

    /** A copy with this URL. It keeps all headers, secret ones too, even for another origin. */
    @SuppressWarnings("ReferenceEquality")
    public Request withUrl(Url url) {
        return url == this.url ? this : new Request(method, url, headers, body);
    }

    /** Replaces all headers. Names that were marked secret stay so. */
    @SuppressWarnings("ReferenceEquality")
    public Request withHeaders(Headers headers) {
        return headers == this.headers ? this : new Request(method, url, headers.withSecretsOf(this.headers), body);
    }

    /**
     * A copy in which this is the only value of that header.
     *
     * @throws IllegalArgumentException if the name is no token, or the value has a line break
     */
    public Request withHeader(String name, String value) {
        return withHeaders(headers.with(name, value));
    }

    /** A copy without any value of that header. The case of the name does not count. */
    public Request withoutHeader(String name) {
        return withHeaders(headers.without(name));
    }

    /** A copy with this body, or with none for null. A Content-Type header that is set stays. */
    public Request withBody(@Nullable Body body) {
        return body == this.body ? this : new Request(method, url, headers, body);
    }

    @Override
    public String toString() {
        return method + " " + url.redacted();
    }

    private static String normalized(String method) {
        if (STANDARD_METHODS.contains(method)) {
            return method;
        }
        String upper = HttpSyntax.token("The method", method).toUpperCase(Locale.ROOT);
        return STANDARD_METHODS.contains(upper) ? upper : method;
    }
}
