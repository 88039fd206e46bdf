package dev.kyjvm.json;

import java.util.Collections;
import java.util.List;

/** The result of {@link Validator#validate}. */
public final class Validation {
    private final List<Violation> violations;

    Validation(List<Violation> violations) {
        this.violations = Collections.unmodifiableList(violations);
    }

    /** Whether the value broke no rule, so that there are no violations. */
    public boolean valid() {
        return violations.isEmpty();
    }

    /** The rules that the value broke, at most 100. The list cannot be modified. */
    public List<Violation> violations() {
        return violations;
    }

    @Override
    public String toString() {
        return valid() ? "valid" : violations.toString();
    }
}
