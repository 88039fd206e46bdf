package dev.kyjvm.plugin.observe;

import dev.kyjvm.HttpStatusException;
import dev.kyjvm.http.Request;
import java.util.Arrays;
import java.util.List;

/** Values from a small set, as spans and metrics need them. */
final class Labels {
    private static final List<String> METHODS =
            Arrays.asList("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "CONNECT", "QUERY");

    private Labels() {}

    static String method(Request request) {
        return METHODS.contains(request.method()) ? request.method() : "_OTHER";
    }

    static String errorType(Throwable failure) {
        return failure instanceof HttpStatusException error
                ? Integer.toString(error.status())
                : failure.getClass().getName();
    }
}
