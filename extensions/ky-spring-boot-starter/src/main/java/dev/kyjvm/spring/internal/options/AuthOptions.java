package dev.kyjvm.spring.internal.options;

import dev.kyjvm.Options;
import dev.kyjvm.plugin.auth.Auth;
import dev.kyjvm.spring.internal.properties.ClientProperties;
import dev.kyjvm.spring.internal.properties.PropertyPath;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Applies the properties under {@code auth}. */
final class AuthOptions {
    private AuthOptions() {}

    static void apply(PropertyPath path, ClientProperties.Credentials auth, Options.Builder options) {
        List<Auth> kinds = new ArrayList<>();
        path.set("basic", auth.basic(), basic -> kinds.add(basic(path.at("basic"), basic)));
        path.set("bearer-token", auth.bearerToken(), token -> kinds.add(bearer(path.require("bearer-token", token))));
        path.set("api-key", auth.apiKey(), key -> kinds.add(apiKey(path.at("api-key"), key)));
        path.set(
                "client-credentials",
                auth.clientCredentials(),
                grant -> kinds.add(clientCredentials(path.at("client-credentials"), grant)));
        // A plugin replaces any other of its name, and the name follows the header.
        if (kinds.stream().map(Auth::name).distinct().count() < kinds.size()) {
            throw path.mistake("more than one kind of auth sets the Authorization header: keep one");
        }
        kinds.forEach(options::use);
    }

    private static Auth basic(PropertyPath path, ClientProperties.Basic basic) {
        if (basic.password() == null) {
            throw path.at("password").mistake("it must be set, but may be empty");
        }
        return Auth.basic(path.require("username", basic.username()), basic.password());
    }

    /** Unlike a supplier's token, this one is checked at once. */
    private static Auth bearer(String token) {
        return Auth.apiKeyInHeader("Authorization", token).withTokenHeader("Authorization", "Bearer");
    }

    private static Auth apiKey(PropertyPath path, ClientProperties.ApiKey key) {
        if ((key.header() == null) == (key.searchParam() == null)) {
            throw path.mistake("set either header or search-param");
        }
        String value = path.require("value", key.value());
        return key.header() != null
                ? Auth.apiKeyInHeader(key.header(), value)
                : Auth.apiKeyInQuery(path.require("search-param", key.searchParam()), value);
    }

    private static Auth clientCredentials(PropertyPath path, ClientProperties.Grant grant) {
        String url = path.require("token-url", grant.tokenUrl());
        String id = path.require("client-id", grant.clientId());
        String secret = path.require("client-secret", grant.clientSecret());
        Auth auth = path.at("token-url").check(() -> Auth.clientCredentials(url, id, secret));
        if (grant.scope() != null && !grant.scope().isEmpty()) {
            auth = auth.withTokenParam("scope", String.join(" ", grant.scope()));
        }
        return Objects.equals(grant.secretInBody(), true) ? auth.withSecretInBody() : auth;
    }
}
