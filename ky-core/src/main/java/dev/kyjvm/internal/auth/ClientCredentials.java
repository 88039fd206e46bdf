package dev.kyjvm.internal.auth;

import dev.kyjvm.Options;
import dev.kyjvm.Redirect;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.options.Settings;
import dev.kyjvm.internal.url.FormEncoding;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The client credentials grant of OAuth 2 (RFC 6749, 4.4). */
public final class ClientCredentials {
    private static final Duration MARGIN = Duration.ofSeconds(30);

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
        return new ClientCredentials(tokenUrl, id, secret, Settings.with(parameters, name, value), secretInBody);
    }

    public ClientCredentials withSecretInBody() {
        return new ClientCredentials(tokenUrl, id, secret, parameters, true);
    }

    public Request request() {
        Request request = Request.of("POST", tokenUrl);
        if (secretInBody) {
            return request.withBody(
                    Body.form(Settings.with(Settings.with(parameters, "client_id", id), "client_secret", secret)));
        }
        String pair = FormEncoding.encode(id) + ":" + FormEncoding.encode(secret);
        return request.withBody(Body.form(parameters))
                .withHeader(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8)));
    }

    /** The way to the network of the call that needs the token, and none of its headers, hooks or plugins. */
    public static Options options(Options call) {
        Options.Builder options = Options.builder()
                .engine(call.engine())
                .tls(call.tls())
                .proxies(call.proxies())
                .clock(call.clock())
                .scheduler(call.scheduler())
                .redirect(Redirect.ERROR)
                .retry(retry -> retry.methods("POST"));
        Duration timeout = call.timeout();
        return (timeout == null ? options.noTimeout() : options.timeout(timeout)).build();
    }

    /** Null where the reply has no token. */
    public static Tokens.@Nullable Held read(Map<?, ?> reply, Instant asked) {
        if (!(reply.get("access_token") instanceof String token) || token.isEmpty()) {
            return null;
        }
        String life = String.valueOf(reply.get("expires_in"));
        Instant refreshAt = life.matches("\\d{1,12}(\\.\\d*)?")
                ? AuthRules.due(asked, asked.plusSeconds((long) Double.parseDouble(life)), MARGIN)
                : null;
        return new Tokens.Held(token, asked, refreshAt);
    }
}
