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

/** Rules for a response, a request's JSON body or its parameters. It can be used again, from any thread. */
@FunctionalInterface
public interface Validator {
    /** Empty where all is well. A {@link JsonMismatchException} counts as its violations. */
    List<Violation> check(Input input) throws IOException;

    /** What is validated, in both forms. Only the library implements this. */
    interface Input {
        JsonDocument json();

        /** Bound by the call's codec, unless it is of that type already. */
        <T> T as(TypeRef<T> type) throws IOException;
    }

    /** Requires the JSON to fit this type. */
    static Validator of(Class<?> type) {
        return of(TypeRef.of(type));
    }

    static <T> Validator of(TypeRef<T> type) {
        return of(type, value -> Collections.emptyList());
    }

    /** Requires the JSON to fit this type, and then applies the rules. */
    static <T> Validator of(Class<T> type, Function<? super T, List<Violation>> rules) {
        return of(TypeRef.of(type), rules);
    }

    static <T> Validator of(TypeRef<T> type, Function<? super T, List<Violation>> rules) {
        return input -> rules.apply(input.as(type));
    }

    /** Reports the violations of both. */
    default Validator and(Validator other) {
        return input -> {
            Set<Violation> both = new LinkedHashSet<>(ValidatorInput.check(this, input));
            both.addAll(ValidatorInput.check(other, input));
            return new ArrayList<>(both);
        };
    }

    /** Runs without HTTP, on a value as the codec writes it, or on a {@link JsonDocument}. */
    default Validation validate(@Nullable Object value, JsonCodec codec) {
        return new Validation(ValidatorInput.checkAlone(this, value, codec));
    }
}
