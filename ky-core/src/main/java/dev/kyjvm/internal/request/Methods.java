package dev.kyjvm.internal.request;

import java.util.Arrays;
import java.util.List;

/** What RFC 9110, section 9.2, says of each method. */
public final class Methods {
    private static final List<String> SAFE = Arrays.asList("GET", "HEAD", "OPTIONS", "TRACE", "QUERY");

    private Methods() {}

    /** Whether the method only reads. */
    public static boolean isSafe(String method) {
        return SAFE.contains(method);
    }
}
