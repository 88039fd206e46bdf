package dev.kyjvm.json;

import dev.kyjvm.internal.format.json.ValidatorInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Rules for a JSON response, a request's JSON body or its parameters. A violation fails the call with a
 * {@code ValidationException}. One validator serves many calls at once, so it must be thread-safe.
 *
 * <pre>{@code
 * Validator adult = Validator.of(User.class,
 *         user -> user.age() >= 18 ? List.of() : List.of(Violation.of("$.age", "at least 18", user.age())));
 * api.get("me", o -> o.responseValidator(adult)).json(User.class);
 * }</pre>
 */
@FunctionalInterface
public interface Validator {
    /**
     * Returns the violations, or an empty list if the input is valid. If this throws a {@link JsonMismatchException},
     * the violations of that exception are the result. Only the first 100 are kept.
     */
    List<Violation> check(Input input) throws IOException;

    /** What is validated, both as JSON and as a typed value. Only the library implements this. */
    interface Input {
        /** The JSON itself, for rules that need no class. */
        JsonDocument json();

        /**
         * The input as this type. The call's codec binds it, unless the call has already read it as that type.
         *
         * @throws JsonMismatchException if the JSON does not fit the type
         */
        <T> T as(TypeRef<T> type) throws IOException;
    }

    /** Requires the JSON to fit this type. */
    static Validator of(Class<?> type) {
        return of(TypeRef.of(type));
    }

    /** Like {@link #of(Class)}, for a generic type. */
    static <T> Validator of(TypeRef<T> type) {
        return of(type, value -> Collections.emptyList());
    }

    /** Requires the JSON to fit this type, and then applies the rules. They return an empty list for a valid value. */
    static <T> Validator of(Class<T> type, Function<? super T, List<Violation>> rules) {
        return of(TypeRef.of(type), rules);
    }

    /** Like {@link #of(Class, Function)}, for a generic type. */
    static <T> Validator of(TypeRef<T> type, Function<? super T, List<Violation>> rules) {
        return input -> rules.apply(input.as(type));
    }

    /** A validator that runs both, even if the first finds violations. A violation that both find is reported once. */
    default Validator and(Validator other) {
        return input -> {
            Set<Violation> both = new LinkedHashSet<>(ValidatorInput.check(this, input));
            both.addAll(ValidatorInput.check(other, input));
            return new ArrayList<>(both);
        };
    }

    /**
     * Checks a value without making a call. The codec first writes it as JSON, unless it is a {@link JsonDocument}.
     * Violations are returned, not thrown, and a valid result {@linkplain Validation#value(Class) gives the value}.
     */
    default Validation validate(@Nullable Object value, JsonCodec codec) {
        ValidatorInput input = ValidatorInput.alone(value, codec);
        return new Validation(input.violationsOf(this), input);
    }
}
