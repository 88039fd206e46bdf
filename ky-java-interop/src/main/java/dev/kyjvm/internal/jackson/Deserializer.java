package dev.kyjvm.internal.jackson;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kyjvm.internal.bridge.Unbound;
import org.jspecify.annotations.Nullable;

/** The deserializer that a mapper of either Jackson uses for one {@link Place}. */
public interface Deserializer {
    enum Kind {
        /** Not Jackson's own, or with a converter, creator, format or ignored keys that change what it takes. */
        CUSTOM,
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

    /** Binds this one value. Unknown properties are ignored. */
    @Nullable
    Object bind(byte[] json) throws Unbound;

    /** Null where the mapper cannot write it. */
    byte @Nullable [] write(@Nullable Object value);

    /**
     * Whether the mapper was told to make this type from input of that CoercionInputShape. Its defaults do not count.
     */
    boolean isToldToCoerce(String inputShape);

    /** Whether it turns a JSON null into a value that is not null. */
    boolean replacesNull();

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
