package dev.kyjvm.internal.jackson;

import java.io.Serializable;
import java.lang.reflect.Modifier;
import kotlin.Metadata;

/** The declared types by which a body's values cannot be written. */
public final class DeclaredTypes {
    private DeclaredTypes() {}

    /** Kotlin infers the last two for values that have nothing else in common. */
    public static boolean saysNothing(Class<?> type) {
        return type == Object.class || type == Comparable.class || type == Serializable.class;
    }

    /** Kotlin infers such a base too. Without type ids, Jackson would write its properties and drop the subclass's. */
    public static boolean isKotlinBase(Class<?> type) {
        return Modifier.isAbstract(type.getModifiers()) && !type.isEnum() && type.isAnnotationPresent(Metadata.class);
    }
}
