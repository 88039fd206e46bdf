package dev.kyjvm.internal.format.json;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives a repeated key its last value, as JavaScript does. Codecs take the first, the last or both, or they fail. */
public final class RepeatedKeys {
    private final JsonScanner scanner;

    /** The bytes of the members that a later one replaces, each with its comma. */
    private final BitSet replaced = new BitSet();

    private RepeatedKeys(byte[] json) {
        scanner = new JsonScanner(json);
    }

    /** The JSON without the members that a later one replaces; null if there are none. */
    public static byte @Nullable [] keepLast(byte[] json) throws IOException {
        RepeatedKeys keys = new RepeatedKeys(json);
        keys.visit();
        if (keys.replaced.isEmpty()) {
            return null;
        }
        ByteArrayOutputStream kept = new ByteArrayOutputStream(json.length);
        for (int i = 0; i < json.length; i = keys.replaced.nextClearBit(i + 1)) {
            kept.write(json[i]);
        }
        return kept.toByteArray();
    }

    private void visit() throws IOException {
        switch (scanner.peek()) {
            case '{' -> visitMembers();
            case '[' -> {
                for (boolean more = scanner.enter(']'); more; more = scanner.more(']')) {
                    visit();
                }
            }
            default -> scanner.skipValue();
        }
    }

    private void visitMembers() throws IOException {
        Map<String, int[]> spans = new HashMap<>();
        boolean more = scanner.enter('}');
        while (more) {
            int start = scanner.position;
            scanner.skipKey();
            String key = scanner.text();
            visit();
            more = scanner.more('}');
            int[] earlier = spans.put(key, new int[] {start, scanner.position});
            if (earlier != null) {
                replaced.set(earlier[0], earlier[1]);
            }
        }
    }
}
