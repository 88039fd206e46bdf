package dev.kyjvm.internal.jackson;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.jspecify.annotations.Nullable;

/** What a mapper reads one place with. */
public interface Deserializer {
    enum Kind {
        /** Not Jackson's own, or with a converter, or with a format that the mapper sets for the class. */
        CUSTOM,
        ENUM_BY_NAME,
        /** An Optional or its like, whose content has no deserializer of its own. */
        REFERENCE,
        MAP,
        SEQUENCE,
        OTHER
    }

    Kind kind();

    /** The items, the values or the Optional's content. */
    Place content();

    /** Null unless it reads an object property by property, and by their exact names. */
    @Nullable
    Bean bean();

    /** Null unless a type id picks the class. */
    @Nullable
    Subtypes subtypes();

    /** Binds the JSON, to see whether that succeeds. */
    boolean accepts(byte[] json);

    /** How a polymorphic type finds its class. */
    interface Subtypes {
        JsonTypeInfo.As inclusion();

        JsonTypeInfo.Id mechanism();

        String propertyName();

        /** Null for an unknown name, and for a subtype that is no plain bean. */
        @Nullable
        Bean named(String name);
    }
}
