package dev.kyjvm.engine;

import dev.kyjvm.http.Request;
import dev.kyjvm.internal.format.url.PercentEncoding;
import dev.kyjvm.internal.options.Checks;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A method and a path template. */
final class MockRoute {
    private static final Pattern PLACEHOLDER = Pattern.compile(":(\\w+)|\\{([\\w.-]+)\\}");

    final BiFunction<Request, Map<String, String>, MockReply> handler;
    private final String method;
    private final String template;
    private final String[] segments;

    MockRoute(String method, String template, BiFunction<Request, Map<String, String>, MockReply> handler) {
        if (template.contains("?") || template.contains("://")) {
            throw new IllegalArgumentException("A route has only a path, such as /users/:id, unlike " + template);
        }
        this.method = Checks.methods(method).iterator().next();
        this.template = template.startsWith("/") ? template : "/" + template;
        this.segments = this.template.split("/", -1);
        this.handler = handler;
    }

    /** The path's parameters, or null if the request is not for this route. */
    @Nullable
    Map<String, String> match(Request request) {
        String[] actual = request.url().path().split("/", -1);
        if (!method.equals(request.method()) || actual.length != segments.length) {
            return null;
        }
        Map<String, String> params = new LinkedHashMap<>();
        for (int i = 0; i < actual.length; i++) {
            if (!fits(segments[i], actual[i])) {
                return null;
            }
            Matcher placeholder = PLACEHOLDER.matcher(segments[i]);
            if (placeholder.matches()) {
                params.put(placeholder.group(placeholder.group(1) == null ? 2 : 1), decoded(actual[i]));
            }
        }
        return params;
    }

    /** The edits that would turn the request's segments and method into this route's. */
    int distance(Request request) {
        String[] actual = request.url().path().split("/", -1);
        int[] row = IntStream.rangeClosed(0, actual.length).toArray();
        for (String segment : segments) {
            int diagonal = row[0]++;
            for (int i = 1; i < row.length; i++) {
                int replaced = diagonal + (fits(segment, actual[i - 1]) ? 0 : 1);
                diagonal = row[i];
                row[i] = Math.min(replaced, Math.min(row[i], row[i - 1]) + 1);
            }
        }
        return 2 * row[actual.length] + (method.equals(request.method()) ? 0 : 1);
    }

    @Override
    public String toString() {
        return method + " " + template;
    }

    private static boolean fits(String segment, String actual) {
        return PLACEHOLDER.matcher(segment).matches()
                ? !actual.isEmpty()
                : decoded(segment).equals(decoded(actual));
    }

    private static String decoded(String segment) {
        return new String(PercentEncoding.decode(segment), StandardCharsets.UTF_8);
    }
}
