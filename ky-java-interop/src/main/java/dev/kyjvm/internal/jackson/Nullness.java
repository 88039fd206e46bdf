package dev.kyjvm.internal.jackson;

import java.lang.annotation.Annotation;
import java.util.Arrays;

/** What annotations say of one place in a type. Any runtime annotation with one of the usual names counts. */
class Nullness {
    static final Nullness UNKNOWN = new Nullness(false);

    final boolean nonNull;

    Nullness(boolean nonNull) {
        this.nonNull = nonNull;
    }

    /** That of the items, the values or the Optional's content. */
    Nullness content() {
        return UNKNOWN;
    }

    static boolean saysNonNull(Annotation[] annotations) {
        // A constraint with groups holds only in some uses.
        return hasOneOf(
                Arrays.stream(annotations)
                        .filter(mark -> !mark.toString().matches("(?s).*groups=[\\[{][^\\]}].*"))
                        .toArray(Annotation[]::new),
                "NonNull",
                "Nonnull",
                "NotNull");
    }

    static boolean saysNullable(Annotation[] annotations) {
        return hasOneOf(annotations, "Nullable", "CheckForNull");
    }

    static boolean hasOneOf(Annotation[] annotations, String... names) {
        return Arrays.stream(annotations)
                .anyMatch(mark ->
                        Arrays.asList(names).contains(mark.annotationType().getSimpleName()));
    }
}
