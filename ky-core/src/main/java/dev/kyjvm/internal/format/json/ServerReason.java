package dev.kyjvm.internal.format.json;

import dev.kyjvm.http.Request;
import dev.kyjvm.internal.format.url.PercentEncoding;
import dev.kyjvm.json.JsonDocument;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a server says of an error, made fit for a message. */
public final class ServerReason {
    private static final int LONGEST = 200;

    /** Shorter values, such as the 1 of {@code page=1}, would mask parts of ordinary words. */
    private static final int SHORTEST_SECRET = 4;

    private ServerReason() {}

    /** A colon and the reason, or nothing where the data gives none. */
    public static String of(String data, Request request) {
        String reason = find(data);
        if (reason == null || reason.trim().isEmpty()) {
            return "";
        }
        return ": " + masked(reason, request, Collections.emptyList());
    }

    /** The reason, cut short, without the request's secrets and without those given. */
    public static String masked(String reason, Request request, List<String> moreSecrets) {
        List<String> secrets = secretsOf(request, moreSecrets);
        String safe = without(secrets, reason);
        // A server may echo a secret in a percent-encoding of its own.
        for (String space : Arrays.asList("+", " ")) {
            String decoded = new String(PercentEncoding.decode(safe.replace("+", space)), StandardCharsets.UTF_8);
            String masked = without(secrets, decoded);
            safe = masked.equals(decoded) ? safe : masked;
        }
        return safe.length() > LONGEST ? safe.substring(0, LONGEST) + "..." : safe;
    }

    private static String without(List<String> secrets, String text) {
        String safe = text;
        for (String secret : secrets) {
            safe = safe.replace(secret, "***");
        }
        return safe;
    }

    private static @Nullable String find(String data) {
        try {
            return textIn(JsonDocument.of(data).value());
        } catch (UncheckedIOException notJson) {
            // Broken JSON is data, which may hold a token.
            return data.contains("{") ? null : data;
        }
    }

    private static @Nullable String textIn(@Nullable Object value) {
        if (!(value instanceof Map<?, ?> members)) {
            return value instanceof String text ? text : null;
        }
        String message = textIn(members.get("message"));
        return message == null ? textIn(members.get("error")) : message;
    }

    /** The longest first, since one may hold another. */
    private static List<String> secretsOf(Request request, List<String> more) {
        List<String> secrets = new ArrayList<>(more);
        request.url().searchParams().forEach(param -> secrets.add(param.getValue()));
        for (Map.Entry<String, String> header : request.headers()) {
            if (request.headers().isSecret(header.getKey())) {
                secrets.add(header.getValue());
                for (String part : header.getValue().split(";", -1)) {
                    // What follows the scheme, or a cookie's name.
                    secrets.add(part.trim().replaceFirst("^[^ =]*[ =]", ""));
                }
            }
        }
        secrets.removeIf(secret -> secret.length() < SHORTEST_SECRET);
        secrets.sort(Comparator.comparingInt(String::length).reversed());
        return secrets;
    }
}
