package dev.kyjvm.internal.options;

import dev.kyjvm.Key;
import dev.kyjvm.ListFormat;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Headers;
import dev.kyjvm.http.Url;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The options that make a request. */
public final class RequestSettings {
    public static final Key<@Nullable Url> BASE_URL = Key.of("baseUrl");
    public static final Key<@Nullable String> PREFIX = Key.of("prefix");
    public static final Key<@Nullable Body> BODY = Key.of("body");
    public static final Key<@Nullable String> COMPRESS_REQUEST = Key.of("compressRequest");
    public static final Key<Headers> HEADERS = Key.of("headers", Headers.empty());

    /** The names of the headers that the top layer set or removed, in lower case. */
    public static final Key<List<String>> OWN_HEADERS = Key.of("ownHeaders", Collections.emptyList());

    public static final Key<List<SearchEdit>> SEARCH = Key.of("search", Collections.emptyList());
    public static final Key<ListFormat> LIST_FORMAT = Key.of("listFormat", ListFormat.REPEAT);
    public static final Key<@Nullable Function<List<Map.Entry<String, Object>>, String>> SEARCH_SERIALIZER =
            Key.of("searchSerializer");
    public static final Key<@Nullable String> PATH_TEMPLATE = Key.of("pathTemplate");

    /** Each path parameter as an encoded segment. */
    public static final Key<Map<String, String>> PATH_PARAMS = Key.of("pathParams", Collections.emptyMap());

    /** Each path parameter as a validator sees it. */
    public static final Key<Map<String, Object>> PATH_VALUES = Key.of("pathValues", Collections.emptyMap());

    private RequestSettings() {}

    /** Changes the lines of one header, and notes that the top layer has done so. */
    public static void changeHeader(Settings settings, String name, UnaryOperator<Headers> change) {
        settings.update(HEADERS, change);
        settings.append(OWN_HEADERS, name.toLowerCase(Locale.ROOT));
    }

    /** Each name, in lower case, gets these lines in place of its own. */
    public static void replaceHeaders(Settings settings, Map<String, Headers> byName) {
        Headers kept = settings.get(HEADERS);
        List<Map.Entry<String, String>> lines = new ArrayList<>();
        for (Map.Entry<String, Headers> given : byName.entrySet()) {
            if (given.getValue().contains(given.getKey())) {
                given.getValue().forEach(lines::add);
            } else {
                kept = kept.without(given.getKey());
            }
        }
        settings.set(HEADERS, kept.withAll(Headers.received(lines)));
        List<String> own = new ArrayList<>(settings.get(OWN_HEADERS));
        own.addAll(byName.keySet());
        settings.set(OWN_HEADERS, own);
    }
}
