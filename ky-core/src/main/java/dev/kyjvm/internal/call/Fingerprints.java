package dev.kyjvm.internal.call;

import dev.kyjvm.internal.format.bytes.Digests;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;

/** Digests lists of facts, to tell whether two calls agree in all of them. */
public final class Fingerprints {
    private static final Map<Object, String> NAMES = Collections.synchronizedMap(new WeakHashMap<>());

    private Fingerprints() {}

    /** Each fact is framed by its length, so that no two lists give the same text. */
    public static String digest(List<?> facts) {
        StringBuilder text = new StringBuilder();
        for (Object fact : facts) {
            String part = fact instanceof List<?> nested ? digest(nested) : String.valueOf(fact);
            text.append(part.length()).append(':').append(part);
        }
        return Digests.sha256(text.toString());
    }

    /** A random name that only equal objects in this process have. */
    public static String nameOf(Object object) {
        return NAMES.computeIfAbsent(object, unnamed -> UUID.randomUUID().toString());
    }
}
