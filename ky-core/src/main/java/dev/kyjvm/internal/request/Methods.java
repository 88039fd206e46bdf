package dev.kyjvm.internal.request;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What RFC 9110, section 9.2, says of each method. */
public final class Methods {
    public static final Set<String> IDEMPOTENT = Collections.unmodifiableSet(
            new HashSet<>(Arrays.asList("GET", "PUT", "HEAD", "DELETE", "OPTIONS", "TRACE", "QUERY")));

    private static final List<String> SAFE = Arrays.asList("GET", "HEAD", "OPTIONS", "TRACE", "QUERY");

    private Methods() {}

    /** Whether the method only reads. */
    public static boolean isSafe(String method) {
        return SAFE.contains(method);
    }
}
