package dev.kyjvm.plugin.auth;

import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.call.CredentialFingerprint;
import dev.kyjvm.internal.call.StageMarks;
import dev.kyjvm.internal.feature.auth.AuthRules;
import dev.kyjvm.internal.feature.auth.ClientCredentials;
import dev.kyjvm.internal.feature.auth.Tokens;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.options.Layers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Credentials for the origin of {@code baseUrl} or {@code prefix}, or for any origin where there is neither. Immutable:
 * each method gives a new plugin, with tokens of its own. A request that has the header or parameter already keeps it.
 *
 * <pre>{@code
 * api.extend(o -> o.use(Auth.bearer(tokens::current).refreshWith(tokens::renew)));
 * }</pre>
 */
public final class Auth implements Plugin {
    private final AuthRules rules;
    private final Tokens tokens;

    private Auth(AuthRules rules) {
        this.rules = rules;
        this.tokens = new Tokens(rules);
    }

    /**
     * Basic authentication, with the pair in UTF-8.
     *
     * @throws IllegalArgumentException if the user name has a colon
     */
    public static Auth basic(String username, String password) {
        if (username.contains(":")) {
            throw new IllegalArgumentException("A user name for Basic auth cannot hold a colon");
        }
        byte[] pair = (username + ":" + password).getBytes(StandardCharsets.UTF_8);
        return create(r -> r.constant = Base64.getEncoder().encodeToString(pair))
                .withTokenHeader("Authorization", "Basic");
    }

    /**
     * Sends the key in this header, which is marked as secret: logs mask it, and it follows no redirect to another
     * origin.
     */
    public static Auth apiKeyInHeader(String header, String key) {
        Headers.empty().with(header, key);
        return create(r -> r.constant = key).withTokenHeader(header, null);
    }

    /** Adds the key to the URL as this search parameter. */
    public static Auth apiKeyInQuery(String searchParam, String key) {
        return create(r -> {
            r.constant = key;
            r.name = searchParam;
            r.inQuery = true;
        });
    }

    /** The supplier is asked for each attempt, and may block. Null or empty sends no header. */
    public static Auth bearer(Supplier<? extends @Nullable String> token) {
        return create(r -> r.supplier = plain(token)).withTokenHeader("Authorization", "Bearer");
    }

    /** Like {@link #bearer}, for a token that is got without blocking. The supplier is asked for each attempt. */
    public static Auth bearerAsync(Supplier<? extends CompletionStage<? extends @Nullable String>> token) {
        return create(r -> r.supplier = async(token)).withTokenHeader("Authorization", "Bearer");
    }

    /**
     * Gets bearer tokens by the OAuth 2 client credentials grant, and renews them in the background before they expire.
     * A call that can get none fails with a {@code KyException}, whose message has the endpoint's error code.
     */
    public static Auth clientCredentials(String tokenUrl, String clientId, String clientSecret) {
        ClientCredentials grant = new ClientCredentials(Url.parse(tokenUrl), clientId, clientSecret);
        return create(r -> r.clientCredentials = grant).withTokenHeader("Authorization", "Bearer");
    }

    /** For client credentials: a parameter of the token request, such as {@code scope} or {@code audience}. */
    public Auth withTokenParam(String name, String value) {
        return with(r -> r.clientCredentials = grant().withParameter(name, value));
    }

    /** For client credentials: sends the id and secret as form fields, rather than as Basic auth. */
    public Auth withSecretInBody() {
        return with(r -> r.clientCredentials = grant().withSecretInBody());
    }

    /**
     * Sends the token in this header, after the scheme if there is one. Client credentials then also accept a token
     * whose {@code token_type} is that scheme.
     */
    public Auth withTokenHeader(String name, @Nullable String scheme) {
        Headers.empty().with(name, String.valueOf(scheme));
        return with(r -> {
            r.name = name;
            r.scheme = scheme == null || scheme.isEmpty() ? null : scheme;
            r.inQuery = false;
        });
    }

    /** Gives the new token, or null to let the rejection stand. Calls that it makes go without these credentials. */
    public Auth refreshWith(Supplier<? extends @Nullable String> newToken) {
        return with(r -> r.refresher = plain(newToken));
    }

    /** Like {@link #refreshWith}, for a token that is got without blocking. */
    public Auth refreshWithAsync(Supplier<? extends CompletionStage<? extends @Nullable String>> newToken) {
        return with(r -> r.refresher = async(newToken));
    }

    /** The statuses that mean a bad token; 401 by default. */
    public Auth refreshOn(int... statuses) {
        return with(r -> r.refreshStatuses = Checks.statuses(statuses));
    }

    /**
     * Refreshes in the background from this long before the token expires, by its {@code expires_in} or the {@code exp}
     * of a JWT. Calls go on with the old token, and wait for the refresh only once that has expired.
     */
    public Auth refreshBeforeExpiry(Duration margin) {
        return with(r -> r.expiryMargin = Checks.notNegative("The margin", margin));
    }

    /**
     * Refreshes where this holds for the token. The refresh runs in the background if the token is known not to have
     * expired, or if an earlier refresh of it has failed. Otherwise the call waits for it.
     */
    public Auth refreshWhen(Predicate<String> isExpiring) {
        return with(r -> r.isExpiring = isExpiring);
    }

    /** Bounds a refresh, which no caller's timeout or cancellation ends. 30 s by default. */
    public Auth refreshTimeout(Duration timeout) {
        return with(r -> r.refreshTimeout = Checks.positive("refreshTimeout", timeout));
    }

    /** Hears of each new token, even if every caller has left. Its exception is logged. */
    public Auth onRefresh(Consumer<String> callback) {
        return with(r -> r.onRefresh = callback);
    }

    /** Allows these origins too. Without a base URL, it allows only these. */
    public Auth withOrigins(String... origins) {
        Set<String> allowed = new HashSet<>(rules.origins);
        Arrays.stream(origins).forEach(origin -> allowed.add(Url.parse(origin).origin()));
        return with(r -> r.origins = allowed);
    }

    /** Leaves the credentials off plain HTTP. */
    public Auth httpsOnly() {
        return with(r -> r.httpsOnly = true);
    }

    /** {@code auth} for the Authorization header; else {@code auth:} and the name, so that several can be combined. */
    @Override
    public String name() {
        return rules.name.equalsIgnoreCase("Authorization") ? "auth" : "auth:" + rules.name;
    }

    @Override
    public void configure(Options.Builder options) {
        Layers.of(options).addBuiltIn(Phase.AUTH, null, tokens.newStage());
        if (rules.inQuery) {
            Layers.of(options).edit(s -> s.append(CredentialFingerprint.SEARCH_PARAMS, rules.name));
        }
    }

    private static Auth create(Consumer<AuthRules> settings) {
        return new Auth(new AuthRules()).with(settings);
    }

    private Auth with(Consumer<AuthRules> change) {
        AuthRules changed = rules.copy();
        change.accept(changed);
        return new Auth(changed);
    }

    private ClientCredentials grant() {
        if (rules.clientCredentials == null) {
            throw new IllegalArgumentException("This setting is for Auth.clientCredentials");
        }
        return rules.clientCredentials;
    }

    private static Hook.Plain plain(Supplier<? extends @Nullable String> token) {
        return (marks, call) -> StageMarks.during((Set<?>) marks, token);
    }

    private static Hook.Action async(Supplier<? extends CompletionStage<?>> token) {
        // The Kotlin DSL hands its suspend lambdas over in this guise.
        return token instanceof Hook.Action suspending
                ? suspending
                : (Hook.Async) (marks, call) ->
                        (CompletionStage<?>) Objects.requireNonNull(StageMarks.during((Set<?>) marks, token));
    }
}
