package dev.kyjvm.internal.request;

import dev.kyjvm.Options;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.FormEncoding;
import dev.kyjvm.internal.format.url.UrlParser;
import dev.kyjvm.internal.options.RequestSettings;
import dev.kyjvm.json.JsonCodec;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Makes a call's first request from its input and its options. */
public final class RequestFactory {
    private RequestFactory() {}

    /** The input is a String, a Url or a Request. Only a String is subject to prefix and baseUrl. */
    public static Request create(
            String method, Object input, Options options, List<String> callHeaders, String accept, JsonCodec codec) {
        Request given = input instanceof Request ready ? ready : Request.of(method, urlOf(input, options));
        Body body = options.body() == null ? given.body() : options.body();

        // A ready-made request lies between the instance and the call's own options.
        Headers own = given.headers();
        for (String name : callHeaders) {
            own = own.without(name);
        }
        Headers headers = options.headers();
        if (isForm(body) && !callHeaders.contains("content-type")) {
            headers = headers.without("Content-Type");
        }
        headers = headers.withAll(own);
        if (!headers.contains("Accept")) {
            headers = headers.with("Accept", accept);
        }

        Request request = given.withUrl(PathTemplate.fill(given.url(), options.get(RequestSettings.PATH_PARAMS)))
                .withHeaders(headers)
                .withBody(body);
        return options.get(RequestSettings.SEARCH).isEmpty()
                ? request
                : request.withUrl(SearchParams.apply(request, options, codec));
    }

    /**
     * The request for a link that a server gave, whose path and query stand as they are. The search parameters that the
     * settings hold are added only where the link has none of that name.
     */
    public static Request forLink(
            String method, Url link, Options options, List<String> callHeaders, String accept, JsonCodec codec) {
        Request request = create(method, link.withPath("/").withQuery(null), options, callHeaders, accept, codec);
        StringJoiner query = new StringJoiner("&");
        if (link.query() != null) {
            query.add(link.query());
        }
        String own = request.url().query();
        for (String pair : own == null ? new String[0] : own.split("&", -1)) {
            if (link.searchParam(FormEncoding.parsePair(pair).getKey()) == null) {
                query.add(pair);
            }
        }
        return request.withUrl(query.length() == 0 ? link : link.withQuery(query.toString()));
    }

    /** Before its path and search parameters are applied. */
    static Url urlOf(Object input, Options options) {
        return input instanceof Request ready
                ? ready.url()
                : input instanceof Url url ? url : resolve((String) input, options);
    }

    private static Url resolve(String input, Options options) {
        String prefix = options.prefix();
        String joined = prefix == null ? input : joined(prefix, input);
        if (options.baseUrl() == null) {
            if (!UrlParser.hasScheme(joined)) {
                throw new IllegalArgumentException((options.prefix() == null ? "The URL" : "The prefix")
                        + " is relative: start it with https://, or set baseUrl");
            }
            return Url.parse(joined);
        }
        // WHATWG reads "https:x" as a path or as a host, depending on the base's scheme.
        if (UrlParser.hasSchemeWithoutSlashes(joined)) {
            throw new IllegalArgumentException("With baseUrl set, the URL's scheme must be followed by //");
        }
        return options.baseUrl().resolve(joined);
    }

    /** With one slash between them, however many they have there. */
    public static String joined(String prefix, String input) {
        int end = prefix.length();
        while (end > 0 && prefix.charAt(end - 1) == '/') {
            end--;
        }
        int start = 0;
        while (input.startsWith("/", start)) {
            start++;
        }
        return prefix.substring(0, end) + "/" + input.substring(start);
    }

    private static boolean isForm(@Nullable Body body) {
        String type = body == null ? null : body.contentType();
        return body instanceof Body.Multipart || (type != null && type.startsWith("application/x-www-form-urlencoded"));
    }
}
