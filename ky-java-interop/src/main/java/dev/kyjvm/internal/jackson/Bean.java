package dev.kyjvm.internal.jackson;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.Nulls;
import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A class that Jackson reads property by property. */
public interface Bean {
    Class<?> rawClass();

    /** Equal for beans that have the same type arguments and are read by the same names. */
    Object identity();

    /** The properties that Jackson can set. */
    List<Property> properties();

    /** The name that each property has in the class, by its name in JSON and in the order of declaration. */
    Map<String, String> declaredNames();

    /** Names that the class knows, though it does not read them. */
    Set<String> ignoredNames();

    /** The names that Jackson writes. */
    Set<String> writtenNames();

    /** When a property of this type is written, unless it has a {@code @JsonInclude} of its own. */
    JsonInclude.Include inclusion(Class<?> propertyType);

    /** What makes its instances: Jackson's own ValueInstantiator, or that of a module. */
    Object instantiator();

    Deserializer deserializer();

    boolean hasBuilder();

    /** Whether it has a setter for any name, an unwrapped property, or one whose type id stands beside it. */
    boolean collectsOtherNames();

    /** Whether a constructor of one argument can make it from that argument alone. */
    boolean takesScalar();

    /** A property that Jackson can set. */
    interface Property {
        /** Its name first, and then its aliases. */
        List<String> names();

        Place place();

        /** The annotations of all its accessors, mix-ins and bundles. */
        List<Annotation> annotations();

        /** The field, setter or constructor that takes the value. */
        @Nullable
        Member member();

        /** The value's position among the parameters of a setter or constructor. */
        int parameterIndex();

        boolean isCreatorParameter();

        @Nullable
        Nulls onNull();

        boolean hasRuleForNullContent();

        boolean isRequired();

        boolean isInjected();

        boolean isIgnorable();

        /** Whether a property beside it names its subtype. */
        boolean hasExternalTypeId();
    }
}
