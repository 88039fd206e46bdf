package dev.kyjvm.internal.jackson;

import org.jspecify.annotations.Nullable;

/** A place for a value: the root, a property, or the content of a container. */
public interface Place {
    Class<?> rawClass();

    /** Whether Jackson has a value for null here, as it has for an Optional or a tree. */
    boolean hasValueForNull();

    boolean isReference();

    /** Null where Jackson has no deserializer for it. */
    @Nullable
    Deserializer deserializer();
}
