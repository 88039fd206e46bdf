package dev.kyjvm.internal.format.json;

import dev.kyjvm.json.Violation;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Writes paths such as {@code $.items[2]["first name"]}. */
public final class JsonPaths {
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}_$][\\p{L}\\p{N}_$-]*");
    private static final int LONGEST_KEY = 100;

    private JsonPaths() {}

    /** Each step is a key or an index. */
    public static String of(List<?> steps) {
        StringBuilder path = new StringBuilder("$");
        steps.forEach(step -> path.append(step instanceof String key ? key(key) : "[" + step + "]"));
        return path.toString();
    }

    /** The violation at these steps, with the value that the document has there. */
    public static Violation violation(byte[] json, List<?> steps, String expected) throws IOException {
        JsonScanner scanner = new JsonScanner(json);
        for (Object step : steps) {
            if (!scanner.descend(step)) {
                return Violation.of(of(steps), expected, null);
            }
        }
        return Violation.of(of(steps), expected, scanner.plainValue());
    }

    /** A key is the server's text, and goes into messages. */
    private static String key(String key) {
        String shown = key.length() > LONGEST_KEY ? key.substring(0, LONGEST_KEY) + "..." : key;
        return PLAIN.matcher(shown).matches()
                ? "." + shown
                : "[\"" + shown.replaceAll("[\"\\\\]", "\\\\$0").replaceAll("\\p{Cc}", "?") + "\"]";
    }
}
