package dev.kyjvm.internal.auth;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.options.Settings;
import dev.kyjvm.internal.request.WireRequests;
import dev.kyjvm.internal.url.UrlParser;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One kind of credentials. Never changed once an Auth holds it. */
public final class AuthRules implements Cloneable {
    /** The rules whose tokens are being got, so that calls made for that purpose go without credentials, and cannot deadlock. */
    public static final ThreadLocal<@Nullable Set<?>> GETTING_TOKEN = new ThreadLocal<>();

    private static final Pattern JWT_EXPIRY = Pattern.compile("\"exp\"\\s*:\\s*(\\d{1,12})(?![\\deE])");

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
    public @Nullable Duration jwtMargin;
    public Duration refreshTimeout = Duration.ofSeconds(30);
    public Set<String> origins = Collections.emptySet();
    public boolean httpsOnly;

    public static @Nullable Object marked(Set<?> marks, Supplier<?> work) {
        Set<?> outer = GETTING_TOKEN.get();
        GETTING_TOKEN.set(marks);
        try {
            return work.get();
        } finally {
            GETTING_TOKEN.set(outer);
        }
    }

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
    public boolean appliesTo(Request request, Settings settings, boolean foreignLink) {
        Url url = request.url();
        boolean hasOwn = inQuery
                ? url.searchParam(name) != null
                : request.headers().contains(name)
                        || (name.equalsIgnoreCase("Authorization") && WireRequests.basicAuthorization(url) != null);
        if (hasOwn || (httpsOnly && !url.isHttps())) {
            return false;
        }
        String home = homeOf(settings);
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

    public boolean needsRefresh(Tokens.Held held, Instant now) {
        if (held.token == null) {
            return clientCredentials != null;
        }
        Instant due = held.refreshAt != null || jwtMargin == null ? held.refreshAt : jwtDue(held, jwtMargin);
        return (due != null && !now.isBefore(due)) || isExpiring.test(held.token);
    }

    /** A token is used for at least half its life, or a margin longer than that would refresh it for every call. */
    public static Instant due(Instant obtained, Instant expiry, Duration margin) {
        Instant halfway = obtained.plus(Duration.between(obtained, expiry).dividedBy(2));
        return Collections.max(Arrays.asList(halfway, expiry.minus(margin)));
    }

    private static @Nullable Instant jwtDue(Tokens.Held held, Duration margin) {
        String[] parts = String.valueOf(held.token).split("\\.", -1);
        try {
            Matcher claim = JWT_EXPIRY.matcher(
                    parts.length == 3
                            ? new String(Base64.getUrlDecoder().decode(parts[1]), StandardCharsets.UTF_8)
                            : "");
            if (!claim.find()) {
                return null;
            }
            Instant expiry = Instant.ofEpochSecond(Long.parseLong(claim.group(1)));
            if (held.obtained == null) {
                return expiry.minus(margin);
            }
            // A token that is expired on arrival shows a wrong clock, and only the server can judge it.
            return expiry.isAfter(held.obtained) ? due(held.obtained, expiry, margin) : null;
        } catch (IllegalArgumentException noJwt) {
            return null;
        }
    }

    private static @Nullable String homeOf(Settings settings) {
        if (settings.prefix != null && settings.baseUrl != null) {
            return settings.baseUrl.resolve(settings.prefix).origin();
        }
        if (settings.prefix != null && UrlParser.hasScheme(settings.prefix)) {
            return Url.parse(settings.prefix).origin();
        }
        return settings.baseUrl == null ? null : settings.baseUrl.origin();
    }
}
