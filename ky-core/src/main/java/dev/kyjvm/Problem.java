package dev.kyjvm;

import dev.kyjvm.http.Response;
import dev.kyjvm.internal.access.Origin;
import dev.kyjvm.internal.body.MediaType;
import dev.kyjvm.json.TypeRef;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Problem details after RFC 9457. A member of the wrong JSON type counts as absent, as the RFC asks. */
public final class Problem {
    private final Map<String, @Nullable Object> members;

    private Problem(Map<String, @Nullable Object> members) {
        this.members = Collections.unmodifiableMap(members);
    }

    static Optional<Problem> in(Response response) {
        MediaType type = MediaType.parse(response.headers().get("Content-Type"));
        if (type == null || !type.essence().equals("application/problem+json")) {
            return Optional.empty();
        }
        try {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            Map<?, ?> read = (Map<?, ?>)
                    Objects.requireNonNull(Origin.of(response).reader().readQuietly(response, TypeRef.of(Map.class)));
            read.forEach((name, value) -> members.put(String.valueOf(name), value));
            return Optional.of(new Problem(members));
        } catch (DecodeException | ValidationException unreadable) {
            return Optional.empty();
        }
    }

    public String type() {
        String type = text("type");
        return type == null ? "about:blank" : type;
    }

    public @Nullable String title() {
        return text("title");
    }

    public @Nullable Integer status() {
        return members.get("status") instanceof Number status ? status.intValue() : null;
    }

    public @Nullable String detail() {
        return text("detail");
    }

    public @Nullable String instance() {
        return text("instance");
    }

    /** Every member, extensions included. */
    public Map<String, @Nullable Object> members() {
        return members;
    }

    private @Nullable String text(String name) {
        return members.get(name) instanceof String text ? text : null;
    }
}
