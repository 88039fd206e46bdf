package dev.kyjvm.internal.bridge;

import dev.kyjvm.Options;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** A query cache's key as a URL. A map gives search parameters, and anything else gives one encoded path segment. */
public final class QueryKey {
    private static final String RULE = "A key needs at least one path segment, and none may be null or a collection";

    private final List<Object> segments = new ArrayList<>();
    private final List<Map<?, ?>> searches = new ArrayList<>();

    public QueryKey(List<?> key) {
        for (Object part : key) {
            if (part instanceof Map<?, ?> search) {
                searches.add(search);
            } else if (part == null || part instanceof Collection) {
                throw new IllegalArgumentException(RULE);
            } else {
                segments.add(part);
            }
        }
        if (segments.isEmpty()) {
            throw new IllegalArgumentException(RULE);
        }
    }

    /** The path, with a parameter for each segment. */
    public String template() {
        StringJoiner path = new StringJoiner("/");
        for (int i = 0; i < segments.size(); i++) {
            path.add("{key" + i + "}");
        }
        return path.toString();
    }

    /** Sets the template's parameters and the search parameters. */
    public void fill(Options.Builder options) {
        for (int i = 0; i < segments.size(); i++) {
            options.pathParam("key" + i, segments.get(i));
        }
        for (Map<?, ?> search : searches) {
            search.forEach((name, value) -> options.searchParam(String.valueOf(name), value));
        }
    }
}
