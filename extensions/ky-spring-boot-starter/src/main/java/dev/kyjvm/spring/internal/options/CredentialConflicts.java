package dev.kyjvm.spring.internal.options;

import dev.kyjvm.http.Url;
import dev.kyjvm.spring.internal.properties.ClientProperties;
import dev.kyjvm.spring.internal.properties.PropertyPath;
import java.util.Map;
import java.util.TreeMap;

/** Refuses two properties that set one header. One would win whatever their order, as a file's over a variable's. */
final class CredentialConflicts {
    private static final String AUTHORIZATION = "Authorization";

    private final PropertyPath path;
    private final Map<String, String> keysByHeader = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private CredentialConflicts(PropertyPath path) {
        this.path = path;
    }

    static void refuse(PropertyPath path, ClientProperties client) {
        CredentialConflicts seen = new CredentialConflicts(path);
        if (client.baseUrl() != null && hasUserInfo(Url.parse(client.baseUrl()))) {
            seen.add(AUTHORIZATION, "base-url");
        }
        if (client.headers() != null) {
            client.headers().keySet().forEach(name -> seen.add(name, "headers." + name));
        }
        if (client.secretHeaders() != null) {
            client.secretHeaders().keySet().forEach(name -> seen.add(name, "secret-headers." + name));
        }
        if (client.auth() != null) {
            seen.add(client.auth());
        }
    }

    private static boolean hasUserInfo(Url url) {
        return !url.username().isEmpty() || !url.password().isEmpty();
    }

    private void add(ClientProperties.Credentials auth) {
        if (auth.basic() != null || auth.bearerToken() != null || auth.clientCredentials() != null) {
            add(AUTHORIZATION, "auth");
        }
        ClientProperties.ApiKey key = auth.apiKey();
        if (key != null && key.header() != null) {
            add(key.header(), "auth.api-key");
        }
    }

    private void add(String header, String key) {
        String earlier = keysByHeader.put(header, key);
        // Two spellings in one map are one property, which Spring has bound to one value.
        if (earlier != null && !earlier.equalsIgnoreCase(key)) {
            throw path.at(key).mistake(earlier + " also sets the header " + header + ": keep one");
        }
    }
}
