package dev.kyjvm.internal.feature.auth;

import dev.kyjvm.Options;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.UrlParser;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.request.WireRequests;
import java.time.Duration;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One kind of credentials. Never changed once an Auth holds it. */
public final class AuthRules implements Cloneable {
    public String name = "Authorization";
    public boolean inQuery;
    public @Nullable String scheme;
    public @Nullable String constant;
    public Hook.@Nullable Action supplier;
    public Hook.@Nullable Action refresher;
    public @Nullable ClientCredentials clientCredentials;
    public Set<Integer> refreshStatuses = Collections.singleton(401);
    public Consumer<String> onRefresh = token -> {};
    public Predicate<String> isExpiring = token -> false;
    public @Nullable Duration expiryMargin;
    public Duration refreshTimeout = Duration.ofSeconds(30);
    public Set<String> origins = Collections.emptySet();
    public boolean httpsOnly;

    public AuthRules copy() {
        try {
            return (AuthRules) clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    public boolean canRefresh() {
        return refresher != null || clientCredentials != null;
    }

    /** Credentials that the request has already win. A link that has left the first origin needs to be listed. */
    public boolean appliesTo(Request request, Options options, boolean foreignLink) {
        Url url = request.url();
        boolean hasOwn = inQuery
                ? url.searchParam(name) != null
                : request.headers().contains(name)
                        || (name.equalsIgnoreCase("Authorization") && WireRequests.basicAuthorization(url) != null);
        if (hasOwn || (httpsOnly && !url.isHttps())) {
            return false;
        }
        String home = homeOf(options);
        return origins.contains(url.origin())
                || (!foreignLink && (home == null ? origins.isEmpty() : home.equals(url.origin())));
    }

    public Request with(Request request, @Nullable String token) {
        if (token == null || token.isEmpty()) {
            return request;
        }
        return inQuery
                ? request.withUrl(request.url().withAddedSearchParam(name, token))
                : request.withHeaders(
                        request.headers().withSecret(name).with(name, scheme == null ? token : scheme + " " + token));
    }

    /** Whether the origin that was sent the credentials has turned them down. */
    public boolean isRejection(Request sent, Response response) {
        return refreshStatuses.contains(response.status())
                && response.url().origin().equals(sent.url().origin())
                && (!response.redirected()
                        || Objects.equals(
                                sent.headers().get(name),
                                response.request().headers().get(name)));
    }

    private static @Nullable String homeOf(Options options) {
        if (options.prefix() != null && options.baseUrl() != null) {
            return options.baseUrl().resolve(options.prefix()).origin();
        }
        if (options.prefix() != null && UrlParser.hasScheme(options.prefix())) {
            return Url.parse(options.prefix()).origin();
        }
        return options.baseUrl() == null ? null : options.baseUrl().origin();
    }
}
