package dev.kyjvm.plugin.validation;

import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.format.json.JsonPaths;
import dev.kyjvm.internal.linkage.OptionalClasses;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Validation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes validators from Jakarta Bean Validation annotations, such as {@code @Min}. They need
 * {@code jakarta.validation:jakarta.validation-api} and an implementation of it. The path of a violation has the names
 * of the class's properties, which can differ from the names in the JSON.
 */
public final class BeanValidation {
    private static jakarta.validation.@Nullable Validator shared;

    private BeanValidation() {}

    /** Requires the JSON to fit this type, and then checks the type's constraints with the default provider. */
    public static Validator of(Class<?> type) {
        return of(TypeRef.of(type));
    }

    /** Like {@link #of(Class)}, for a generic type. In a collection, an array or a map, each value is validated. */
    public static Validator of(TypeRef<?> type) {
        OptionalClasses.require(
                "jakarta.validation.Validation", "BeanValidation", "org.hibernate.validator:hibernate-validator");
        return of(type, shared());
    }

    /** Like {@link #of(TypeRef)}, with your own Jakarta validator, such as the one that your framework has set up. */
    public static Validator of(TypeRef<?> type, jakarta.validation.Validator beans) {
        return Validator.of(type, value -> {
            List<Violation> found = new ArrayList<>();
            collect(value, Collections.emptyList(), beans, found);
            return found;
        });
    }

    private static synchronized jakarta.validation.Validator shared() {
        if (shared == null) {
            shared = Validation.buildDefaultValidatorFactory().getValidator();
        }
        return shared;
    }

    private static void collect(
            @Nullable Object value, List<Object> steps, jakarta.validation.Validator beans, List<Violation> found) {
        if (value instanceof Collection<?> items) {
            int index = 0;
            for (Object item : items) {
                collect(item, Copies.plus(steps, index++), beans, found);
            }
        } else if (value instanceof Object[] items) {
            collect(Arrays.asList(items), steps, beans, found);
        } else if (value instanceof Map<?, ?> members) {
            members.forEach((key, member) -> collect(member, Copies.plus(steps, String.valueOf(key)), beans, found));
        } else if (value != null) {
            beans.validate(value).stream()
                    .map(broken -> described(broken, steps))
                    .sorted(Comparator.comparing(Violation::toString))
                    .forEach(found::add);
        }
    }

    private static Violation described(ConstraintViolation<?> broken, List<Object> start) {
        List<Object> steps = new ArrayList<>(start);
        for (jakarta.validation.Path.Node node : broken.getPropertyPath()) {
            if (node.getIndex() != null || node.getKey() != null) {
                steps.add(node.getIndex() != null ? node.getIndex() : String.valueOf(node.getKey()));
            }
            if (node.getKind() == ElementKind.PROPERTY) {
                steps.add(node.getName());
            }
        }
        // Such a message holds the value, which may be a secret.
        String rule = broken.getMessageTemplate().contains("validatedValue")
                ? "@"
                        + broken.getConstraintDescriptor()
                                .getAnnotation()
                                .annotationType()
                                .getSimpleName()
                : broken.getMessage();
        return Violation.of(JsonPaths.of(steps), "a valid value (" + rule + ")", broken.getInvalidValue());
    }
}
