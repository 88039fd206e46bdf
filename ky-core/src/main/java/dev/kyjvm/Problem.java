package dev.kyjvm;

import dev.kyjvm.internal.format.text.PlainText;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Problem details after RFC 9457. A member of the wrong JSON type counts as absent, as the RFC asks. */
public final class Problem {
    private final Map<String, @Nullable Object> members;

    Problem(Map<?, ?> read) {
        Map<String, @Nullable Object> named = new LinkedHashMap<>();
        read.forEach((name, value) -> named.put(String.valueOf(name), value));
        members = Collections.unmodifiableMap(named);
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

    /** Leaves out what belongs to this one occurrence, which may hold a secret. */
    @Override
    public String toString() {
        return PlainText.of("Problem(type=" + type() + ", title=" + title() + ", status=" + status() + ")");
    }

    private @Nullable String text(String name) {
        return members.get(name) instanceof String text ? text : null;
    }
}
