package dev.kyjvm.http;

import dev.kyjvm.internal.format.text.HeaderText;
import dev.kyjvm.internal.format.text.PlainText;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * An ordered list of header lines, in which names ignore case and may repeat. It is immutable: each {@code with} method
 * returns a changed copy. {@link #toString()} masks secrets, but iterating gives the real values.
 *
 * <pre>{@code
 * Headers headers = Headers.empty().with("Accept", "text/csv").withSecret("X-API-Key").with("X-API-Key", "k1");
 * String accept = headers.get("accept");
 * }</pre>
 */
public final class Headers implements Iterable<Map.Entry<String, String>> {
    private static final Headers EMPTY = new Headers(
            Collections.emptyList(),
            new HashSet<>(Arrays.asList("authorization", "proxy-authorization", "cookie", "set-cookie")));
    private static final List<String> URL_VALUED = Arrays.asList("location", "content-location", "referer", "link");

    private final List<Map.Entry<String, String>> lines;
    private final Set<String> secretNames;

    /** A bit for each length of a name. A call asks for many names that are absent, and this rules most out. */
    private final long nameLengths;

    private Headers(List<Map.Entry<String, String>> lines, Set<String> secretNames) {
        this.lines = lines;
        this.secretNames = secretNames;
        long lengths = 0;
        for (int i = 0; i < lines.size(); i++) {
            lengths |= lengthBit(lines.get(i).getKey());
        }
        nameLengths = lengths;
    }

    /** No headers. The {@code with} methods add to it. */
    public static Headers empty() {
        return EMPTY;
    }

    /** For engines: takes the lines that a server sent, without checking their names or values. */
    public static Headers received(Iterable<? extends Map.Entry<String, String>> lines) {
        List<Map.Entry<String, String>> copy = new ArrayList<>();
        for (Map.Entry<String, String> line : lines) {
            copy.add(immutable(line));
        }
        return new Headers(copy, EMPTY.secretNames);
    }

    /**
     * For engines: the lines that a server sent, where each character of a value stands for one byte. Unlike {@link
     * #received}, this lets a cookie, ETag or Location go back to the server as it came.
     */
    public static Headers receivedAsLatin1(Iterable<? extends Map.Entry<String, String>> lines) {
        List<Map.Entry<String, String>> decoded = new ArrayList<>();
        for (Map.Entry<String, String> line : lines) {
            decoded.add(HeaderText.line(line.getKey(), line.getValue()));
        }
        return new Headers(decoded, EMPTY.secretNames);
    }

    /** The value of the first line of that name, or null if there is none. */
    public @Nullable String get(String name) {
        if ((nameLengths & lengthBit(name)) == 0) {
            return null;
        }
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).getKey().equalsIgnoreCase(name)) {
                return lines.get(i).getValue();
            }
        }
        return null;
    }

    /** The value of each line of that name, in order, or an empty list. A value is not split at its commas. */
    public List<String> values(String name) {
        if (!contains(name)) {
            return Collections.emptyList();
        }
        List<String> values = new ArrayList<>(1);
        for (Map.Entry<String, String> line : lines) {
            if (line.getKey().equalsIgnoreCase(name)) {
                values.add(line.getValue());
            }
        }
        return Collections.unmodifiableList(values);
    }

    /** Whether there is a line of that name, even one with an empty value. */
    public boolean contains(String name) {
        return get(name) != null;
    }

    /** Each name once, in alphabetical order. The set ignores case, and cannot be modified. */
    public Set<String> names() {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        lines.forEach(line -> names.add(line.getKey()));
        return Collections.unmodifiableSet(names);
    }

    /**
     * Sets a header, in place of every line of that name. The value is trimmed, and each of its characters is sent as
     * one byte.
     *
     * @throws IllegalArgumentException if the name is no HTTP token, or the value is not printable Latin-1
     */
    public Headers with(String name, String value) {
        return without(name).withAdded(name, value);
    }

    /** Like {@link #with}, but it appends a line and keeps the others of that name. */
    public Headers withAdded(String name, String value) {
        List<Map.Entry<String, String>> copy = new ArrayList<>(lines.size() + 1);
        for (int i = 0; i < lines.size(); i++) {
            copy.add(lines.get(i));
        }
        copy.add(new SimpleImmutableEntry<>(
                HttpSyntax.token("A header name", name), HttpSyntax.headerValue(name, value)));
        return new Headers(copy, secretNames);
    }

    /**
     * Merges the other headers into these. A name that both have gets only the other's values. A name that is secret in
     * either stays secret.
     */
    public Headers withAll(Headers others) {
        if (others.lines.isEmpty()) {
            return withSecretsOf(others);
        }
        List<Map.Entry<String, String>> copy = new ArrayList<>(lines.size() + others.lines.size());
        for (int i = 0; i < lines.size(); i++) {
            if (!others.contains(lines.get(i).getKey())) {
                copy.add(lines.get(i));
            }
        }
        for (int i = 0; i < others.lines.size(); i++) {
            HttpSyntax.headerValue(others.lines.get(i).getKey(), HeaderText.rawValue(others.lines.get(i)));
            copy.add(others.lines.get(i));
        }
        return new Headers(copy, secretNames).withSecretsOf(others);
    }

    /** Removes every line of that name. If the name is marked as secret, it stays so. */
    public Headers without(String name) {
        if (!contains(name)) {
            return this;
        }
        List<Map.Entry<String, String>> copy = new ArrayList<>(lines);
        copy.removeIf(line -> line.getKey().equalsIgnoreCase(name));
        return new Headers(copy, secretNames);
    }

    /** Marks a name as secret: its values are masked, and never follow a redirect to another origin. */
    public Headers withSecret(String name) {
        Set<String> names = new HashSet<>(secretNames);
        names.add(lowerCase(HttpSyntax.token("A header name", name)));
        return new Headers(lines, names);
    }

    /** Whether the name is marked as secret. Authorization, Proxy-Authorization, Cookie and Set-Cookie always are. */
    public boolean isSecret(String name) {
        return secretNames.contains(lowerCase(name));
    }

    @SuppressWarnings("ReferenceEquality") // Nearly all headers share one set.
    Headers withSecretsOf(Headers others) {
        if (secretNames == others.secretNames || secretNames.containsAll(others.secretNames)) {
            return this;
        }
        Set<String> names = new HashSet<>(secretNames);
        names.addAll(others.secretNames);
        return new Headers(lines, names);
    }

    @Override
    public Iterator<Map.Entry<String, String>> iterator() {
        return Collections.unmodifiableList(lines).iterator();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Headers that
                && names().equals(that.names())
                && names().stream().allMatch(name -> values(name).equals(that.values(name)));
    }

    @Override
    public int hashCode() {
        return lines.stream()
                .mapToInt(line ->
                        lowerCase(line.getKey()).hashCode() ^ line.getValue().hashCode())
                .sum();
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "{", "}");
        lines.forEach(line -> text.add(line.getKey() + ": " + masked(line.getKey(), line.getValue())));
        return PlainText.of(text.toString());
    }

    private static Map.Entry<String, String> immutable(Map.Entry<String, String> line) {
        return HeaderText.isImmutable(line) ? line : new SimpleImmutableEntry<>(line);
    }

    private String masked(String name, String value) {
        if (isSecret(name)) {
            return "***";
        }
        return URL_VALUED.contains(lowerCase(name))
                ? value.replaceAll("[?#][^>]*", "?***").replaceAll("//[^/]*@", "//***@")
                : value;
    }

    private static long lengthBit(@Nullable String name) {
        return name == null ? 0 : 1L << (name.length() % Long.SIZE);
    }

    private static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
