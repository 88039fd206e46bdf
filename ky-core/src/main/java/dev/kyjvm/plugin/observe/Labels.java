package dev.kyjvm.plugin.observe;

import dev.kyjvm.http.Request;
import java.util.Arrays;
import java.util.List;

/** Values from a small set, as spans and metrics need them. */
final class Labels {
    static final List<String> METHODS =
            Arrays.asList("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "CONNECT", "QUERY");
    static final String OTHER_METHOD = "_OTHER";

    private Labels() {}

    static String method(Request request) {
        return METHODS.contains(request.method()) ? request.method() : OTHER_METHOD;
    }

    /** Whether or not the call throws for it. */
    static boolean isError(int status) {
        return status >= 400;
    }
}
