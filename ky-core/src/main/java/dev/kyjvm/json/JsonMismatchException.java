package dev.kyjvm.json;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A codec's report that well-formed JSON does not fit the type. */
public final class JsonMismatchException extends IOException {
    private static final long serialVersionUID = 1L;

    private final transient List<Violation> violations;

    public JsonMismatchException(List<Violation> violations) {
        super(violations.toString());
        this.violations = Collections.unmodifiableList(new ArrayList<>(violations));
    }

    public List<Violation> violations() {
        return violations;
    }
}
