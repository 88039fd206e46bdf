package dev.kyjvm;

import dev.kyjvm.internal.format.text.PlainText;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The details of an error from an {@code application/problem+json} body (RFC 9457), as
 * {@link HttpStatusException#problem} gives them. A member of the wrong JSON type counts as absent, as the RFC asks.
 */
public final class Problem {
    private final Map<String, @Nullable Object> members;

    Problem(Map<?, ?> read) {
        Map<String, @Nullable Object> named = new LinkedHashMap<>();
        read.forEach((name, value) -> named.put(String.valueOf(name), value));
        members = Collections.unmodifiableMap(named);
    }

    /** The URI that identifies the kind of problem, or {@code about:blank} if the body names none. */
    public String type() {
        String type = text("type");
        return type == null ? "about:blank" : type;
    }

    /** A short summary of this kind of problem, or null if there is none. */
    public @Nullable String title() {
        return text("title");
    }

    /** The status that the body states, or null if it states none. It can differ from the response's status. */
    public @Nullable Integer status() {
        return members.get("status") instanceof Number status ? status.intValue() : null;
    }

    /** The server's explanation of this occurrence, or null if there is none. */
    public @Nullable String detail() {
        return text("detail");
    }

    /** The URI that identifies this occurrence, or null if there is none. */
    public @Nullable String instance() {
        return text("instance");
    }

    /** Every member of the body, including the server's own extensions. The map cannot be modified. */
    public Map<String, @Nullable Object> members() {
        return members;
    }

    /** Gives the type, title and status. The other members are left out, since they may hold a secret. */
    @Override
    public String toString() {
        return PlainText.of("Problem(type=" + type() + ", title=" + title() + ", status=" + status() + ")");
    }

    private @Nullable String text(String name) {
        return members.get(name) instanceof String text ? text : null;
    }
}
