package dev.kyjvm.json;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A codec's report that well-formed JSON does not fit the type. The caller gets a {@code ValidationException} with the
 * same violations.
 */
public final class JsonMismatchException extends IOException {
    private static final long serialVersionUID = 1L;

    private final transient List<Violation> violations;

    /** Copies the violations. The message has their paths and what was expected, but not the values found. */
    public JsonMismatchException(List<Violation> violations) {
        super(violations.toString());
        this.violations = Collections.unmodifiableList(new ArrayList<>(violations));
    }

    /** The places where the JSON does not fit. The list cannot be modified. */
    public List<Violation> violations() {
        return violations;
    }
}
