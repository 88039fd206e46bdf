package dev.kyjvm.internal.feature.auth;

import dev.kyjvm.internal.format.url.FormEncoding;
import dev.kyjvm.json.JsonDocument;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a token endpoint answers (RFC 6749, 5.1 and 5.2). A member that is missing reads as empty. */
final class TokenReply {
    private static final Pattern START_OF_FORM = Pattern.compile("[\\w.%-]++=");
    private static final double MOST_SECONDS = 1e12;

    private final Map<?, ?> members;

    private TokenReply(Map<?, ?> members) {
        this.members = members;
    }

    /** The text tells JSON from a form, since endpoints label both as text/plain. Anything else has no members. */
    static TokenReply of(String body) {
        String text = body.trim();
        if (START_OF_FORM.matcher(text).lookingAt()) {
            Map<String, String> fields = new HashMap<>();
            FormEncoding.parse(text).forEach(field -> fields.putIfAbsent(field.getKey(), field.getValue()));
            return new TokenReply(fields);
        }
        try {
            return ofJson(JsonDocument.of(text).value());
        } catch (UncheckedIOException notJson) {
            return ofJson(null);
        }
    }

    boolean isEmpty() {
        return members.isEmpty();
    }

    String accessToken() {
        return members.get("access_token") instanceof String token ? token : "";
    }

    String tokenType() {
        return text("token_type");
    }

    /** Null where the reply gives none that makes sense. */
    @Nullable
    Duration lifetime() {
        try {
            double seconds = Double.parseDouble(text("expires_in"));
            return seconds >= 0 && seconds < MOST_SECONDS ? Duration.ofSeconds((long) seconds) : null;
        } catch (NumberFormatException noNumber) {
            return null;
        }
    }

    /** The error's code, and then its description. Some endpoints put the two in an object. */
    String error() {
        TokenReply nested = ofJson(members.get("error"));
        String code = nested.isEmpty() ? text("error") : nested.text("code");
        String description = nested.isEmpty() ? text("error_description") : nested.text("message");
        return code.isEmpty() || description.isEmpty() ? code + description : code + ": " + description;
    }

    private static TokenReply ofJson(@Nullable Object value) {
        return new TokenReply(value instanceof Map<?, ?> object ? object : Collections.emptyMap());
    }

    private String text(String name) {
        Object value = members.get(name);
        return value instanceof String || value instanceof Number ? value.toString() : "";
    }
}
