package dev.kyjvm.json;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@link Validator#validate}: the violations, or else the value. Immutable.
 *
 * <pre>{@code
 * Validation checked = Validator.of(User.class).validate(JsonDocument.of("{}"), JacksonCodec.create());
 * System.out.println(checked.valid() ? checked.value(User.class).name() : checked.violations());
 * }</pre>
 */
public final class Validation {
    private final List<Violation> violations;
    private final Validator.Input input;

    Validation(List<Violation> violations, Validator.Input input) {
        this.input = input;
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

    /**
     * The JSON that was found valid, as this type. The codec that was given to {@code validate} binds it, under the type
     * check. Each call gives a new object.
     *
     * @throws IllegalStateException if the result is not {@link #valid}
     * @throws IllegalArgumentException if the JSON does not fit this type, which the validator then did not require
     */
    public <T> T value(Class<T> type) {
        return value(TypeRef.of(type));
    }

    /** Like {@link #value(Class)}, for a generic type. */
    public <T extends @Nullable Object> T value(TypeRef<T> type) {
        if (!valid()) {
            throw new IllegalStateException("There is no value, since it is not valid: " + violations);
        }
        try {
            return input.as(type);
        } catch (IOException mismatch) {
            String reason = mismatch instanceof JsonMismatchException known ? ": " + known.violations() : "";
            throw new IllegalArgumentException("The JSON is valid, but is no " + type + reason, mismatch);
        }
    }

    @Override
    public String toString() {
        return valid() ? "valid" : violations.toString();
    }
}
