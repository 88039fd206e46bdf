package dev.kyjvm.internal.jackson;

import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonView;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kyjvm.internal.bridge.Shape;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Describes the properties of one bean: their names, and which may be null or missing. */
final class BeanShape {
    private static final boolean HAS_TYPE_ANNOTATIONS = !"Dalvik".equals(System.getProperty("java.vm.name"));

    private static final int LONGEST_PREFIX = "is".length();

    private final Bean bean;
    private final JacksonShapes shapes;
    private final Map<String, String> declaredNames;
    private final Set<String> written;
    private final List<Bean.Property> settable;

    BeanShape(Bean bean, JacksonShapes shapes) {
        this.bean = bean;
        this.shapes = shapes;
        declaredNames = bean.declaredNames();
        written = bean.writtenNames();
        List<String> order = new ArrayList<>(declaredNames.keySet());
        settable = new ArrayList<>(bean.properties());
        settable.sort(Comparator.comparingInt(property -> order.indexOf(name(property))));
    }

    Shape describe() {
        List<Shape.Property> properties = new ArrayList<>();
        Set<String> ignored = new HashSet<>(bean.ignoredNames());
        // A builder may accept names that are none of its properties, so unknown names are left to Jackson.
        boolean takesAnyName = bean.hasBuilder() || bean.collectsOtherNames();
        for (Bean.Property property : settable) {
            boolean isAnySetter = annotation(property, JsonAnySetter.class) != null;
            takesAnyName |= isAnySetter || property.hasExternalTypeId();
            if (property.isIgnorable()) {
                continue;
            }
            ignored.remove(name(property));
            if (!isAnySetter
                    && annotation(property, JsonUnwrapped.class) == null
                    && annotation(property, JsonBackReference.class) == null
                    && settable.stream().noneMatch(other -> isFieldOfSetter(other, property))) {
                properties.add(describe(property));
            }
        }
        ignored.forEach(name -> properties.add(
                new Shape.Property(Collections.singletonList(name), false, new Shape.Slot(true, () -> Shape.ANY))));
        return Shape.object(properties, takesAnyName);
    }

    private Shape.Property describe(Bean.Property property) {
        Field field = field(bean.rawClass(), declaredName(property));
        List<Annotation> annotations = new ArrayList<>(property.annotations());
        if (field != null) {
            annotations.addAll(Arrays.asList(field.getAnnotations()));
        }
        Annotation[] declared = annotations.toArray(new Annotation[0]);
        Nullness nullness = field != null && HAS_TYPE_ANNOTATIONS
                ? TypeUseNullness.of(field, property, declared)
                : new Nullness(Nullness.saysNonNull(declared));
        Place place = property.place();
        boolean takesNull = JacksonShapes.takesNull(place, nullness);
        Nulls onNull = property.onNull();
        boolean replacesNull = onNull == Nulls.SKIP || onNull == Nulls.AS_EMPTY || property.isInjected();
        boolean hasKotlinDefault = KotlinDefaults.has(bean, property, declaredName(property));
        boolean nullable = replacesNull || (takesNull && onNull != Nulls.FAIL);
        // The Kotlin module calls every non-null property required, though one with an initializer is not.
        JsonProperty mark = annotation(property, JsonProperty.class);
        boolean isMarkedRequired = property.isRequired() && (!hasKotlinDefault || (mark != null && mark.required()));
        boolean hasNoSubstitute = !takesNull && !replacesNull && !hasKotlinDefault && !mayBeLeftOut(property);
        boolean hasFormat = hasCustomFormat(property, declared);
        Shape.Slot slot = new Shape.Slot(
                nullable,
                () -> hasFormat ? JacksonShapes.opaque(place, place.deserializer()) : shapes.shape(place, nullness),
                new AlternativeForms(place));
        Shape.Fallback fallback =
                field == null || isMarkedRequired ? Shape.Fallback.NONE : new FieldDefault(bean.deserializer(), field);
        return new Shape.Property(allNames(property), isMarkedRequired || hasNoSubstitute, slot, fallback);
    }

    /** Whether annotations change the JSON's form, such as a number to a string, so that only Jackson can judge it. */
    private static boolean hasCustomFormat(Bean.Property property, Annotation[] declared) {
        Annotation[] seenByJackson = property.annotations().toArray(new Annotation[0]);
        boolean isFormatted = Nullness.hasOneOf(
                seenByJackson,
                "JsonFormat",
                "JsonSerialize",
                "JsonIgnoreProperties",
                "JsonIncludeProperties",
                "JsonMerge");
        // Jackson does not reveal which deserializer it chose for an Optional's content.
        boolean hasHiddenDeserializer =
                property.place().isReference() && Nullness.hasOneOf(declared, "JsonDeserialize");
        return isFormatted || property.hasRuleForNullContent() || hasHiddenDeserializer;
    }

    /** Whether valid JSON may lack the property, as when the mapper itself would not write it. */
    private boolean mayBeLeftOut(Bean.Property property) {
        JsonInclude own = annotation(property, JsonInclude.class);
        JsonInclude.Include inclusion = own == null || own.value() == JsonInclude.Include.USE_DEFAULTS
                ? bean.inclusion(property.place().rawClass())
                : own.value();
        return inclusion == JsonInclude.Include.NON_DEFAULT
                || inclusion == JsonInclude.Include.CUSTOM
                || annotation(property, JsonView.class) != null
                || annotation(property, JacksonInject.class) != null
                || maySetAnotherField(property)
                || isNeverWritten(property);
    }

    /** A class that writes nothing at all is only meant to be read, so its properties do not count as left out. */
    private boolean isNeverWritten(Bean.Property property) {
        return !written.isEmpty() && Collections.disjoint(written, allNames(property));
    }

    private List<String> allNames(Bean.Property property) {
        List<String> names = new ArrayList<>(property.names());
        settable.stream()
                .filter(other -> isFieldOfSetter(property, other))
                .forEach(other -> names.addAll(other.names()));
        return names;
    }

    /**
     * Jackson does not see that the field {@code isOpen}, {@code mOpen} or {@code Open} belongs to {@code setOpen}, and
     * makes two properties of them.
     */
    private boolean isFieldOfSetter(Bean.Property held, Bean.Property other) {
        String fieldName = declaredName(held);
        String setterName = declaredName(other);
        int prefix = fieldName.length() - setterName.length();
        return prefix >= 0
                && prefix <= LONGEST_PREFIX
                && fieldName.regionMatches(true, prefix, setterName, 0, setterName.length())
                && held.member() instanceof Field
                && held.place().rawClass() == other.place().rawClass()
                && hasNoField(other);
    }

    /** A setter without a field of its name may write to a private field that has another name in the JSON. */
    private boolean maySetAnotherField(Bean.Property property) {
        return hasNoField(property)
                && settable.stream()
                        .anyMatch(other ->
                                other.member() instanceof Field field && Modifier.isPrivate(field.getModifiers()));
    }

    private boolean hasNoField(Bean.Property property) {
        return property.member() instanceof Method
                && !property.isCreatorParameter()
                && field(bean.rawClass(), declaredName(property)) == null;
    }

    private String declaredName(Bean.Property property) {
        return declaredNames.getOrDefault(name(property), name(property));
    }

    private static String name(Bean.Property property) {
        return property.names().get(0);
    }

    private static <A extends Annotation> @Nullable A annotation(Bean.Property property, Class<A> type) {
        return property.annotations().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable Field field(Class<?> owner, String name) {
        return Arrays.stream(owner.getDeclaredFields())
                .filter(field -> field.getName().equals(name))
                .findFirst()
                .orElse(owner.getSuperclass() == null ? null : field(owner.getSuperclass(), name));
    }
}
