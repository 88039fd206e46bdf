package dev.kyjvm.internal.bridge;

import dev.kyjvm.Options;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** A query cache's key as a URL. A map gives search parameters, and a single value gives one encoded path segment. */
public final class QueryKey {
    private static final String RULE =
            "A key needs at least one path segment, and none may be null, a collection or an array";

    private final List<String> segments = new ArrayList<>();
    private final List<Map<?, ?>> searches = new ArrayList<>();

    public QueryKey(List<?> key) {
        for (Object part : key) {
            if (part instanceof Map<?, ?> search) {
                searches.add(search);
            } else if (part == null
                    || part instanceof Collection
                    || part.getClass().isArray()) {
                throw new IllegalArgumentException(RULE);
            } else {
                segments.add(segmentOf(part));
            }
        }
        if (segments.isEmpty()) {
            throw new IllegalArgumentException(RULE);
        }
    }

    private static String segmentOf(Object part) {
        String text = part.toString();
        if (text.isEmpty() || text.equals(".") || text.equals("..")) {
            throw new IllegalArgumentException("A key cannot have \"" + text + "\" as a path segment");
        }
        return text;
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
