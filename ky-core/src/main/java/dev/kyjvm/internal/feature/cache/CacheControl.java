package dev.kyjvm.internal.feature.cache;

import dev.kyjvm.http.Headers;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The directives of Cache-Control (RFC 9111, 5.2). Of two with one name, the first counts. */
public final class CacheControl {
    private static final Pattern DIRECTIVE =
            Pattern.compile("([^\\s,=\"]++)(?:=(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"?|([^\\s,]*+)))?[^,]*+");
    private static final long MOST_SECONDS = 1L << 31;

    private final Map<String, String> directives = new HashMap<>();

    public CacheControl(Headers headers) {
        for (Matcher found = DIRECTIVE.matcher(String.join(",", headers.values("Cache-Control"))); found.find(); ) {
            String value = found.group(2) != null ? found.group(2) : found.group(3);
            directives.putIfAbsent(found.group(1).toLowerCase(Locale.ROOT), value == null ? "" : value);
        }
    }

    public boolean has(String name) {
        return directives.containsKey(name);
    }

    /** In milliseconds: -1 where the directive is absent, and 0 where its value is no number. */
    long millis(String name) {
        String value = directives.get(name);
        return value == null ? -1 : Math.max(0, millisOf(value));
    }

    boolean hasValue(String name) {
        return !directives.getOrDefault(name, "").isEmpty();
    }

    /** Gives -1 for anything but digits. */
    static long millisOf(String seconds) {
        return seconds.matches("[0-9]++")
                ? 1000 * (long) Math.min(Double.parseDouble(seconds), (double) MOST_SECONDS)
                : -1;
    }
}
