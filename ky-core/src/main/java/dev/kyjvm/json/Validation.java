package dev.kyjvm.json;

import java.util.Collections;
import java.util.List;

/** The verdict of a {@link Validator}. */
public final class Validation {
    private final List<Violation> violations;

    Validation(List<Violation> violations) {
        this.violations = Collections.unmodifiableList(violations);
    }

    public boolean valid() {
        return violations.isEmpty();
    }

    /** At most 100. */
    public List<Violation> violations() {
        return violations;
    }

    @Override
    public String toString() {
        return valid() ? "valid" : violations.toString();
    }
}
