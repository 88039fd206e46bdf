package dev.kyjvm.internal.format.json;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Reads the members of JSON in which servers explain an error. It needs no codec, takes one pass, and keeps only those
 * members. Where the JSON is cut or malformed, it gives the whole strings that came before that place.
 */
final class ErrorMembers {
    /** From the general to the particular, which is the order in which they are shown. */
    private static final List<String> NAMES =
            Arrays.asList("title", "error", "message", "msg", "error_description", "detail", "errors");

    private static final Pattern HTML = Pattern.compile("(?i)<(?:!doctype|html|head|body)[\\s>]");
    private static final int DEEPEST = 4;
    private static final int MOST_ITEMS = 3;

    /** In bytes. Even if each character is an escape, that is more than is searched for secrets. */
    private static final int LONGEST_STRING = 32 * 1024;

    private final JsonScanner scanner;

    private ErrorMembers(byte[] json) {
        scanner = new JsonScanner(json);
    }

    /** The distinct texts, the most general first. It is empty unless the JSON is an object, or an array of them. */
    static List<String> of(byte[] json) {
        Set<String> texts = new LinkedHashSet<>();
        try {
            new ErrorMembers(json).readValue(texts, 0, false);
        } catch (IOException cutOrMalformed) {
            // What was read up to there stands.
        }
        return new ArrayList<>(texts);
    }

    private void readValue(Collection<String> texts, int depth, boolean isNamed) throws IOException {
        int first = scanner.peek();
        if (first == '"' && isNamed) {
            readString(texts);
        } else if (first == '{' && depth < DEEPEST) {
            readObject(texts, depth + 1, false);
        } else if (first == '[' && depth < DEEPEST) {
            readArray(texts, depth + 1, isNamed);
        } else {
            skipValue();
        }
    }

    private void readObject(Collection<String> texts, int depth, boolean listsFields) throws IOException {
        Map<Integer, List<String>> byRank = new TreeMap<>();
        List<String> byField = new ArrayList<>();
        try {
            for (boolean more = scanner.enter('}'); more; more = scanner.more('}')) {
                scanner.skipKey();
                String name = startOfText();
                int rank = NAMES.indexOf(name.toLowerCase(Locale.ROOT));
                if (rank < 0 && listsFields && scanner.peek() == '[' && byField.size() < MOST_ITEMS) {
                    readField(name, byField, depth);
                } else if (rank < 0) {
                    skipValue();
                } else {
                    List<String> member = new ArrayList<>();
                    byRank.put(rank, member);
                    if (NAMES.get(rank).equals("errors") && scanner.peek() == '{' && depth < DEEPEST) {
                        readObject(member, depth + 1, true);
                    } else {
                        readValue(member, depth, true);
                    }
                }
            }
        } finally {
            byRank.values().forEach(texts::addAll);
            if (!byField.isEmpty()) {
                texts.add(String.join("; ", byField));
            }
        }
    }

    /** Rails and ASP.NET list what is wrong with each field, as in {@code "errors": {"email": ["is taken"]}}. */
    private void readField(String name, List<String> byField, int depth) throws IOException {
        List<String> faults = new ArrayList<>();
        readValue(faults, depth, true);
        faults.forEach(fault -> byField.add(name + ": " + fault));
    }

    private void readArray(Collection<String> texts, int depth, boolean isNamed) throws IOException {
        Set<String> items = new LinkedHashSet<>();
        try {
            for (boolean more = scanner.enter(']'); more; more = scanner.more(']')) {
                if (items.size() < MOST_ITEMS) {
                    Set<String> item = new LinkedHashSet<>();
                    readValue(item, depth, isNamed);
                    items.add(String.join(": ", item));
                    items.remove("");
                } else {
                    skipValue();
                }
            }
        } finally {
            if (!items.isEmpty()) {
                texts.add(String.join("; ", items));
            }
        }
    }

    private void readString(Collection<String> texts) throws IOException {
        scanner.skipValue();
        String text = startOfText().trim();
        // A gateway may wrap the error page of the server behind it.
        if (!text.isEmpty() && !HTML.matcher(text).find()) {
            texts.add(text);
        }
    }

    /** The latest string, cut between two escapes if it is very long. */
    private String startOfText() {
        int end = scanner.textStart;
        while (end < scanner.textEnd && end - scanner.textStart < LONGEST_STRING) {
            end += scanner.json[end] != '\\' ? 1 : scanner.json[end + 1] == 'u' ? 6 : 2;
        }
        scanner.textEnd = end;
        return scanner.text();
    }

    /** Counts brackets, where the scanner's own method would recurse without a limit. */
    private void skipValue() throws IOException {
        int depth = 0;
        do {
            int next = scanner.peek();
            if (next == '{' || next == '[') {
                depth++;
                scanner.position++;
            } else if (depth > 0 && "}],:".indexOf(next) >= 0) {
                depth -= next == '}' || next == ']' ? 1 : 0;
                scanner.position++;
            } else {
                scanner.skipValue();
            }
        } while (depth > 0);
    }
}
