package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.Options;
import dev.kyjvm.Redirect;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.access.ResponseMetadata;
import dev.kyjvm.internal.call.CredentialFingerprint;
import dev.kyjvm.internal.call.Fingerprints;
import dev.kyjvm.internal.format.bytes.Digests;
import dev.kyjvm.internal.format.json.JsonScanner;
import dev.kyjvm.internal.format.text.MediaType;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.request.Methods;
import dev.kyjvm.plugin.cache.CacheStore;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One cache: its settings, and which requests and replies it takes. */
public final class CacheRules {
    private static final List<String> CONDITIONS =
            Arrays.asList("Range", "If-Match", "If-None-Match", "If-Modified-Since", "If-Unmodified-Since");
    private static final List<Integer> STORABLE_UNASKED =
            Arrays.asList(200, 203, 204, 300, 301, 308, 404, 405, 410, 414, 501);

    public final CacheStore store;
    public final Fetches fetches;
    /** The entries that are being revalidated in the background. */
    public final Set<String> revalidating = ConcurrentHashMap.newKeySet();

    final Duration ttl;
    final Duration staleWhileRevalidate;
    final Duration staleIfError;
    private final Set<String> methods;
    private final Function<Request, String> key;

    public CacheRules(
            CacheStore store,
            Duration ttl,
            Duration staleWhileRevalidate,
            Duration staleIfError,
            Set<String> methods,
            Function<Request, String> key) {
        this.store = store;
        this.fetches = new Fetches(store);
        this.ttl = ttl;
        this.staleWhileRevalidate = staleWhileRevalidate;
        this.staleIfError = staleIfError;
        this.methods = methods;
        this.key = key;
    }

    /** Null for a body that cannot be compared. */
    public static @Nullable String bodyDigest(Request request) {
        Body body = request.body();
        return body == null ? "" : body.inMemory() ? body.contentType() + Digests.sha256(body.bytes()) : null;
    }

    public boolean takes(Request request) {
        Body body = request.body();
        return methods.contains(request.method())
                && (body == null || body.inMemory())
                && CONDITIONS.stream().noneMatch(request.headers()::contains)
                && !new CacheControl(request.headers()).has("no-store");
    }

    /** Whether the request asks for a range that a whole stored reply could answer. */
    public boolean takesRange(Request request) {
        return request.method().equals("GET")
                && request.headers().contains("Range")
                && !request.headers().contains("If-Range")
                && takes(request.withoutHeader("Range"));
    }

    /** What an unsafe method invalidates, whoever stored it. A credential in the query is no part of it. */
    public String resource(Request request, Options options) {
        Url url = request.url().withoutUserInfo().withFragment(null);
        for (String credential : options.get(CredentialFingerprint.SEARCH_PARAMS)) {
            url = url.withoutSearchParam(credential);
        }
        return resource(request.withUrl(url));
    }

    public String resource(Request request) {
        return Digests.sha256(key.apply(request.withMethod("GET")));
    }

    /** Which of a resource's entries a request with these credentials reads and writes. */
    public static String variant(Request request, Options options, String credentialsFingerprint) {
        return Fingerprints.digest(Arrays.asList(
                request.method(), bodyDigest(request), options.redirect() == Redirect.MANUAL, credentialsFingerprint));
    }

    public static boolean mayStore(Response response, Options options) {
        Headers headers = response.headers();
        CacheControl control = new CacheControl(headers);
        int status = response.status();
        return !response.redirected()
                && !response.truncated()
                && (!ResponseMetadata.of(response).mayBeCut || isClosedJson(response))
                && status != 206
                && status != 304
                && !control.has("no-store")
                && (!control.has("must-understand") || STORABLE_UNASKED.contains(status))
                && !CacheEntry.listed(headers, "Vary").contains("*")
                // A hit would pass the jar by, and so show one jar's session to another.
                && !(options.cookies() != null && headers.contains("Set-Cookie"))
                && (status == 200
                        || control.has("max-age")
                        || headers.contains("Expires")
                        || (STORABLE_UNASKED.contains(status)
                                && (headers.contains("ETag") || headers.contains("Last-Modified"))));
    }

    /** An object or array shows its own end. The media type matters, since JSON lines can be cut after the first. */
    private static boolean isClosedJson(Response response) {
        MediaType type = MediaType.parse(response.headers().get("Content-Type"));
        if (type == null
                || !(type.essence().equals("application/json") || type.essence().endsWith("+json"))) {
            return false;
        }
        try {
            int first = JsonScanner.checked(ResponseMetadata.bodyOf(response)).peek();
            return first == '{' || first == '[';
        } catch (IOException malformed) {
            return false;
        }
    }

    /** The request's own URL, and those on its origin that the reply names (RFC 9111, 4.4). */
    public List<String> invalidatedBy(Request request, @Nullable Response response, Options options) {
        List<String> resources = new ArrayList<>();
        if (Methods.isSafe(request.method())
                || methods.contains(request.method())
                || (response != null && response.status() >= 400 && !response.redirected())) {
            return resources;
        }
        List<Url> urls = new ArrayList<>(Collections.singletonList(request.url()));
        if (response != null) {
            urls.add(response.url());
            for (String name : Arrays.asList("Location", "Content-Location")) {
                try {
                    response.headers()
                            .values(name)
                            .forEach(value -> urls.add(response.url().resolve(value)));
                } catch (IllegalArgumentException notHttp) {
                    // Nothing is stored under such a URL.
                }
            }
        }
        urls.stream()
                .filter(url -> url.origin().equals(request.url().origin()))
                .map(url -> resource(request.withUrl(url), options))
                .distinct()
                .forEach(resources::add);
        return resources;
    }

    public CompletionStage<?> invalidate(String resource) {
        fetches.invalidate(resource);
        return store.invalidate(resource);
    }

    /** The public class makes its stage through this, since Javadoc cannot find a Kotlin class that it imports. */
    public Hook.Action newStage() {
        return new CacheStage(this);
    }
}
