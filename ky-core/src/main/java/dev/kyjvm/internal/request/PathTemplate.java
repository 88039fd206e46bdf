package dev.kyjvm.internal.request;

import dev.kyjvm.http.Url;
import dev.kyjvm.internal.format.url.PercentEncoding;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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

    /** Like {@link #segment}, but each slash starts a new segment. Empty ones stay, as an object's key may have them. */
    public static String segments(String name, @Nullable Object value) {
        String encoded = segment(name, value).replace("%2F", "/");
        refuseDotSegments(name, encoded);
        return encoded;
    }

    private static void refuseDotSegments(String name, String path) {
        String enclosed = "/" + path + "/";
        if (enclosed.contains("/./") || enclosed.contains("/../")) {
            throw new IllegalArgumentException("Path parameter " + name + " cannot make a segment \".\" or \"..\"");
        }
    }

    /**
     * The path of a URL as it was written, or null where that may hold ids. A placeholder that the client fills says
     * nothing of what follows it, as in {@code "{tenant}/users/" + id}. So the path must have one that the call itself
     * fills, or end in one.
     */
    public static @Nullable String of(String input, Map<String, String> segments, Map<String, String> clientsSegments) {
        if (segments.isEmpty()) {
            return null;
        }
        String path = pathOf(input);
        String encoded = path.replace("{", "%7B").replace("}", "%7D");
        Matcher placeholder = PLACEHOLDER.matcher(encoded);
        while (placeholder.find()) {
            String name = nameIn(placeholder);
            if (placeholder.end() == encoded.length()
                    || !Objects.equals(segments.get(name), clientsSegments.get(name))) {
                return path;
            }
        }
        return null;
    }

    /** A URL as it was written, without its origin and query, and with one slash at its start. */
    public static String pathOf(String input) {
        return "/"
                + input.replaceFirst("(?s)[?#].*", "")
                        .replaceFirst("^([a-zA-Z]+:)?//[^/]*", "")
                        .replaceFirst("^/+", "");
    }

    /** The names of the placeholders in a path as it was written. */
    public static Set<String> namesIn(String path) {
        Set<String> names = new LinkedHashSet<>();
        Matcher placeholder = PLACEHOLDER.matcher("/" + path.replace("{", "%7B").replace("}", "%7D"));
        while (placeholder.find()) {
            names.add(nameIn(placeholder));
        }
        return names;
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
        String withSlash = null;
        while (placeholder.find()) {
            String name = nameIn(placeholder);
            String segment = segments.get(name);
            if (segment == null) {
                throw new IllegalArgumentException("Path parameter " + name + " has no value: set it with pathParam");
            }
            path.append(template, copied, placeholder.start()).append(segment);
            copied = placeholder.end();
            if (segment.indexOf('/') >= 0) {
                withSlash = name;
            }
        }
        String filled = path.append(template, copied, template.length()).toString();
        // A value that ends in a slash can leave a dot of the template alone in its segment.
        if (withSlash != null) {
            refuseDotSegments(withSlash, filled);
        }
        return url.withPath(filled);
    }

    private static String nameIn(Matcher placeholder) {
        return placeholder.group(placeholder.start(1) < 0 ? 2 : 1);
    }
}
