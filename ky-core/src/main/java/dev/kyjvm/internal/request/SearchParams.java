package dev.kyjvm.internal.request;

import dev.kyjvm.ListFormat;
import dev.kyjvm.Options;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.json.JsonBodies;
import dev.kyjvm.internal.format.url.FormEncoding;
import dev.kyjvm.internal.options.RequestSettings;
import dev.kyjvm.internal.options.SearchEdit;
import dev.kyjvm.json.JsonCodec;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;

/** Writes the search parameters after the query that the URL came with. */
final class SearchParams {
    private final Options options;
    private final List<Map.Entry<String, Object>> pending = new ArrayList<>();
    private Url url;

    private SearchParams(Url url, Options options) {
        this.url = url;
        this.options = options;
    }

    static Url apply(Request request, Options options, JsonCodec codec) {
        SearchParams params = new SearchParams(request.url(), options);
        List<SearchEdit> edits = options.get(RequestSettings.SEARCH);
        for (int i = 0; i < edits.size(); i++) {
            SearchEdit edit = edits.get(i);
            List<SearchEdit> later = edits.subList(i + 1, edits.size());
            switch (edit.kind) {
                case APPEND -> params.add(edit, later);
                case REMOVE -> params.url = params.url.withoutSearchParam(edit.text);
                case RAW -> {
                    params.flush();
                    params.appendEncoded(edit.text);
                }
                case PROPERTIES ->
                    JsonBodies.properties((Body.Json) Objects.requireNonNull(edit.value), request, codec)
                            .forEach(
                                    (name, value) -> params.add(SearchEdit.append(String.valueOf(name), value), later));
            }
        }
        params.flush();
        return params.url;
    }

    /** One that is removed later is never written, since a list may go out under other names, such as a[0]. */
    private void add(SearchEdit edit, List<SearchEdit> later) {
        if (edit.value != null
                && later.stream().noneMatch(e -> e.kind == SearchEdit.Kind.REMOVE && e.text.equals(edit.text))) {
            pending.add(new SimpleImmutableEntry<>(edit.text, edit.value));
        }
    }

    private void flush() {
        appendEncoded(serialized());
        pending.clear();
    }

    private void appendEncoded(String query) {
        if (!query.isEmpty()) {
            String before = url.query();
            url = url.withQuery(before == null || before.isEmpty() ? query : before + "&" + query);
        }
    }

    private String serialized() {
        var serializer = options.get(RequestSettings.SEARCH_SERIALIZER);
        if (serializer != null && !pending.isEmpty()) {
            return serializer.apply(Collections.unmodifiableList(pending));
        }
        StringJoiner query = new StringJoiner("&");
        pending.forEach(param -> write(param.getKey(), param.getValue(), query));
        return query.toString();
    }

    private void write(String name, Object value, StringJoiner query) {
        if (value instanceof Map<?, ?> map) {
            map.forEach((key, item) -> write(name + "[" + key + "]", item, query));
        } else if (!(value instanceof List<?> items)) {
            query.add(FormEncoding.encode(name) + "=" + FormEncoding.encode(value.toString()));
        } else if (options.listFormat() == ListFormat.COMMA) {
            writeCommaList(name, items, query);
        } else {
            for (int i = 0; i < items.size(); i++) {
                String suffix = options.listFormat() == ListFormat.INDICES ? "[" + i + "]" : "[]";
                write(options.listFormat() == ListFormat.REPEAT ? name : name + suffix, items.get(i), query);
            }
        }
    }

    /** The separators stay bare, so that a comma inside a value can be told from them. */
    private static void writeCommaList(String name, List<?> items, StringJoiner query) {
        StringJoiner values = new StringJoiner(",", FormEncoding.encode(name) + "=", "");
        for (Object item : items) {
            if (!(item instanceof String text)) {
                throw new IllegalArgumentException("Search parameter " + name + " is nested: use ListFormat.INDICES");
            }
            values.add(FormEncoding.encode(text));
        }
        if (!items.isEmpty()) {
            query.add(values.toString());
        }
    }
}
