package dev.kyjvm.internal.request;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.url.PercentEncoding;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Fills path parameters. It works on the parsed path, so a value can reach neither the host nor the query. */
public final class PathTemplate {
    // A colon counts only at the start of a segment, as in "things:batch" it is text. Parsing has encoded the braces.
    private static final Pattern PLACEHOLDER = Pattern.compile("(?<=/):([A-Za-z_]\\w*)|%7B([\\w.-]+)%7D");

    private PathTemplate() {}

    public static String segment(String name, @Nullable Object value) {
        String text = value == null ? "" : value.toString();
        if (text.isEmpty() || text.equals(".") || text.equals("..")) {
            throw new IllegalArgumentException("Path parameter " + name + " cannot be null, empty, \".\" or \"..\"");
        }
        return PercentEncoding.component(text);
    }

    /** The path of a URL as it was written. */
    public static String of(String input) {
        return "/"
                + input.replaceFirst("(?s)[?#].*", "")
                        .replaceFirst("^([a-zA-Z]+:)?//[^/]*", "")
                        .replaceFirst("^/+", "");
    }

    static boolean hasPlaceholder(Url url) {
        return PLACEHOLDER.matcher(url.path()).find();
    }

    static Url fill(Url url, Map<String, String> segments) {
        if (segments.isEmpty()) {
            return url;
        }
        String template = url.path();
        StringBuilder path = new StringBuilder();
        Matcher placeholder = PLACEHOLDER.matcher(template);
        int copied = 0;
        while (placeholder.find()) {
            String name = placeholder.group(placeholder.start(1) < 0 ? 2 : 1);
            String segment = segments.get(name);
            if (segment == null) {
                throw new IllegalArgumentException("Path parameter " + name + " has no value: set it with pathParam");
            }
            path.append(template, copied, placeholder.start()).append(segment);
            copied = placeholder.end();
        }
        return url.withPath(path.append(template, copied, template.length()).toString());
    }
}
