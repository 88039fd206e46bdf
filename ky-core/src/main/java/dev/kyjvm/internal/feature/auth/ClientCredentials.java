package dev.kyjvm.internal.feature.auth;

import dev.kyjvm.CallState;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.KyException;
import dev.kyjvm.Options;
import dev.kyjvm.Redirect;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.access.ErrorInternals;
import dev.kyjvm.internal.call.CallTagger;
import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.format.json.ServerReason;
import dev.kyjvm.internal.format.url.FormEncoding;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The client credentials grant of OAuth 2 (RFC 6749, 4.4). */
public final class ClientCredentials {
    /** In lower case. Some endpoints leave the type out, and Apigee has a name of its own for it. */
    private static final List<String> BEARER_TYPES = Arrays.asList("bearer", "", "bearertoken");

    /** Any other parameter may be a credential, as {@code client_assertion} is. */
    private static final List<String> PUBLIC_PARAMETERS = Arrays.asList("grant_type", "scope", "audience", "resource");

    private final Url tokenUrl;
    private final String id;
    private final String secret;
    private final Map<String, String> parameters;
    private final boolean secretInBody;

    public ClientCredentials(Url tokenUrl, String id, String secret) {
        this(tokenUrl, id, secret, Collections.singletonMap("grant_type", "client_credentials"), false);
    }

    private ClientCredentials(
            Url tokenUrl, String id, String secret, Map<String, String> parameters, boolean secretInBody) {
        this.tokenUrl = tokenUrl;
        this.id = id;
        this.secret = secret;
        this.parameters = parameters;
        this.secretInBody = secretInBody;
    }

    public ClientCredentials withParameter(String name, String value) {
        return new ClientCredentials(tokenUrl, id, secret, Copies.with(parameters, name, value), secretInBody);
    }

    public ClientCredentials withSecretInBody() {
        return new ClientCredentials(tokenUrl, id, secret, parameters, true);
    }

    public Request request() {
        Request request = Request.of("POST", tokenUrl);
        if (secretInBody) {
            return request.withBody(
                    Body.form(Copies.with(Copies.with(parameters, "client_id", id), "client_secret", secret)));
        }
        String pair = FormEncoding.encode(id) + ":" + FormEncoding.encode(secret);
        return request.withBody(Body.form(parameters))
                .withHeader(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8)));
    }

    /** The call's way to the network and its tracing, but none of its headers, hooks or other plugins. */
    public static Options options(Options call) {
        Options.Builder options = Options.builder()
                .engine(call.engine())
                .tls(call.tls())
                .proxies(call.proxies())
                .dns(call.dns())
                .addresses(call.addresses())
                // Only this class knows all that is secret in the request, so it gives the reason itself.
                .showServerReason(false)
                .clock(call.clock())
                .scheduler(call.scheduler())
                .redirect(Redirect.ERROR)
                .retry(retry -> retry.methods("POST"));
        CallTagger tracing = call.get(CallTagger.ALL).get(CallTagger.Kind.TRACE);
        if (tracing != null) {
            CallTagger.register(options, CallTagger.Kind.TRACE, tracing);
        }
        Duration connectTimeout = call.connectTimeout();
        if (connectTimeout != null) {
            options.connectTimeout(connectTimeout);
        }
        Duration timeout = call.timeout();
        return (timeout == null ? options.noTimeout() : options.timeout(timeout)).build();
    }

    /**
     * The token in the body of a 2xx reply, which is to be sent with that scheme.
     *
     * @throws KyException of the token request's call, where the body has no token that can be used
     */
    public Tokens.Held read(String body, @Nullable String scheme, Instant asked, boolean showsReason, CallState call) {
        TokenReply reply = TokenReply.of(body);
        String refusal = refusalOf(reply, scheme, showsReason);
        if (refusal != null) {
            throw new KyException(refusal, call, null);
        }
        Duration lifetime = reply.lifetime();
        return new Tokens.Held(reply.accessToken(), asked, lifetime == null ? null : asked.plus(lifetime));
    }

    /** Adds the OAuth error in the reply's body, if there is one, to the message. */
    public KyException explained(HttpStatusException failure) {
        TokenReply reply = TokenReply.of(failure.body(String.class).orElse(""));
        return reply.error().isEmpty()
                ? failure
                : ErrorInternals.appendToMessage(failure, ": " + masked(reply.error(), reply));
    }

    private @Nullable String refusalOf(TokenReply reply, @Nullable String scheme, boolean showsReason) {
        if (reply.isEmpty()) {
            return "the reply has no access_token: it is empty, or neither a JSON object nor a form";
        }
        if (reply.accessToken().isEmpty()) {
            return reply.error().isEmpty() || !showsReason
                    ? "the reply has no access_token"
                    : "the server answered with an error: " + masked(reply.error(), reply);
        }
        if (!reply.accessToken().chars().allMatch(c -> c >= ' ' && c <= '~')) {
            return "the access_token is not printable ASCII";
        }
        String type = reply.tokenType();
        if (!BEARER_TYPES.contains(type.toLowerCase(Locale.ROOT)) && !type.equalsIgnoreCase(scheme)) {
            return "the token_type is " + masked(type, reply)
                    + ", not Bearer; to send the token with that scheme, name it in withTokenHeader";
        }
        return null;
    }

    /** An endpoint may quote what it was sent, decoded or not. */
    private String masked(String serversText, TokenReply reply) {
        List<String> secrets = new ArrayList<>(Arrays.asList(secret, FormEncoding.encode(secret), reply.accessToken()));
        parameters.forEach((name, value) -> {
            if (!PUBLIC_PARAMETERS.contains(name)) {
                Collections.addAll(secrets, value, FormEncoding.encode(value));
            }
        });
        return ServerReason.masked(serversText, request(), secrets);
    }
}
