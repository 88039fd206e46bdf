package dev.kyjvm.internal.read.pages;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the Link header of RFC 8288. */
public final class LinkHeader {
    private final String text;
    private int position;

    private LinkHeader(String text) {
        this.text = text;
    }

    /**
     * The target of the first link to the next page, not yet resolved. A link with an anchor speaks of another
     * resource.
     *
     * @throws IllegalArgumentException if a line is malformed, since that could pass for the last page
     */
    public static @Nullable String next(List<String> lines) {
        for (String line : lines) {
            String target = new LinkHeader(line).findNext();
            if (target != null) {
                return target;
            }
        }
        return null;
    }

    private @Nullable String findNext() {
        for (skip(" \t,"); position < text.length(); skip(" \t,")) {
            String target = take('<') ? upTo(">") : null;
            if (target == null || !take('>')) {
                throw new IllegalArgumentException("the Link header is malformed at index " + position);
            }
            Map<String, String> parameters = parameters();
            List<String> relations = Arrays.asList(
                    parameters.getOrDefault("rel", "").toLowerCase(Locale.ROOT).split("[ \t]+", -1));
            if (relations.contains("next")
                    && parameters.getOrDefault("anchor", "").isEmpty()) {
                return target;
            }
        }
        return null;
    }

    private Map<String, String> parameters() {
        Map<String, String> parameters = new HashMap<>();
        for (skip(" \t"); take(';'); skip(" \t")) {
            String name = upTo("=;,").trim().toLowerCase(Locale.ROOT);
            parameters.putIfAbsent(name, take('=') ? value() : "");
        }
        return parameters;
    }

    private String value() {
        skip(" \t");
        if (!take('"')) {
            return upTo(";,").trim();
        }
        StringBuilder value = new StringBuilder(upTo("\"\\"));
        while (take('\\') && position < text.length()) {
            value.append(text.charAt(position++)).append(upTo("\"\\"));
        }
        if (!take('"')) {
            throw new IllegalArgumentException("the Link header has an unclosed quote");
        }
        return value.toString();
    }

    private boolean take(char wanted) {
        boolean found = position < text.length() && text.charAt(position) == wanted;
        position += found ? 1 : 0;
        return found;
    }

    private void skip(String anyOf) {
        while (position < text.length() && anyOf.indexOf(text.charAt(position)) >= 0) {
            position++;
        }
    }

    private String upTo(String anyOf) {
        int start = position;
        while (position < text.length() && anyOf.indexOf(text.charAt(position)) < 0) {
            position++;
        }
        return text.substring(start, position);
    }
}
