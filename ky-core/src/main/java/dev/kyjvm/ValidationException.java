package dev.kyjvm;

import dev.kyjvm.http.Response;
import dev.kyjvm.json.Violation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** JSON does not fit its type, or breaks a validator's rules. The message gives paths, but no values. */
public final class ValidationException extends KyException {
    private static final long serialVersionUID = 1L;
    private static final int MOST_IN_MESSAGE = 10;

    /** What was validated. For all but the response, nothing was sent. */
    public enum Part {
        /** The response's JSON. */
        RESPONSE,
        /** The request's JSON body. */
        BODY,
        /** The request's path parameters. */
        PATH_PARAMS,
        /** The request's search parameters. */
        SEARCH_PARAMS
    }

    private final Part part;
    private final transient List<Violation> violations;
    private final transient @Nullable Response response;

    /** Makes this error for a call. The library does so itself; a test or a stage of your own may too. */
    public ValidationException(Part part, List<Violation> violations, @Nullable Response response, CallState call) {
        super(describe(part, violations), call, null);
        this.part = part;
        this.violations = Collections.unmodifiableList(new ArrayList<>(violations));
        this.response = response;
    }

    /** What was validated, and so whether anything was sent. */
    public Part part() {
        return part;
    }

    /** At most 100. */
    public List<Violation> violations() {
        return violations;
    }

    /** Null where the request was refused. */
    public @Nullable Response response() {
        return response;
    }

    private static String describe(Part part, List<Violation> violations) {
        String what = switch (part) {
            case RESPONSE -> "the response is";
            case BODY -> "the request's body is";
            case PATH_PARAMS -> "the path parameters are";
            case SEARCH_PARAMS -> "the search parameters are";
        };
        StringJoiner list = new StringJoiner(
                "; ",
                what + " not valid: ",
                violations.size() > MOST_IN_MESSAGE ? "; and " + (violations.size() - MOST_IN_MESSAGE) + " more" : "");
        violations.stream().limit(MOST_IN_MESSAGE).forEach(violation -> list.add(violation.toString()));
        return list.toString();
    }
}
