package dev.kyjvm.internal.jackson;

import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kyjvm.internal.bridge.Shape;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Describes types by the deserializers that a mapper has for them, so its names, aliases and modules all count. */
final class JacksonShapes {
    private static final boolean HAS_TYPE_ANNOTATIONS = !"Dalvik".equals(System.getProperty("java.vm.name"));
    private static final Map<Class<?>, Shape> SCALARS = new HashMap<>();

    static {
        SCALARS.put(String.class, Shape.STRING);
        SCALARS.put(Boolean.class, Shape.BOOLEAN);
        SCALARS.put(Byte.class, Shape.BYTE);
        SCALARS.put(Short.class, Shape.SHORT);
        SCALARS.put(Integer.class, Shape.INT);
        SCALARS.put(Long.class, Shape.LONG);
        SCALARS.put(BigInteger.class, Shape.BIG_INTEGER);
        SCALARS.put(Float.class, Shape.FLOAT);
        SCALARS.put(Double.class, Shape.DOUBLE);
        SCALARS.put(BigDecimal.class, Shape.BIG_DECIMAL);
        SCALARS.put(Number.class, Shape.BIG_DECIMAL);
    }

    private final Map<Object, Shape> beans = new ConcurrentHashMap<>();

    Shape.Slot slot(Place place, Nullness nullness) {
        return new Shape.Slot(takesNull(place, nullness), () -> shape(place, nullness));
    }

    private Shape shape(Place place, Nullness nullness) {
        Deserializer reader = place.deserializer();
        if (reader == null) {
            // Binding says that Jackson has no reader for it.
            return Shape.ANY;
        }
        Class<?> raw = MethodType.methodType(place.rawClass()).wrap().returnType();
        Deserializer.Subtypes subtypes = reader.subtypes();
        if (subtypes != null) {
            return union(place, reader, subtypes);
        }
        Deserializer.Kind kind = reader.kind();
        if (kind == Deserializer.Kind.CUSTOM || raw == byte[].class || raw == char[].class) {
            return opaque(place, reader);
        }
        Shape scalar = raw == Character.class ? Shape.string("one character", reader::accepts) : SCALARS.get(raw);
        if (scalar != null) {
            return scalar;
        }
        return switch (kind) {
            case ENUM_BY_NAME -> Shape.string("a value of " + raw.getSimpleName(), reader::accepts);
            case REFERENCE -> shape(reader.content(), nullness.content());
            case MAP -> Shape.map(slot(reader.content(), nullness.content()));
            case SEQUENCE -> Shape.array(slot(reader.content(), nullness.content()));
            default -> beanOrOpaque(place, reader);
        };
    }

    private Shape union(Place place, Deserializer reader, Deserializer.Subtypes subtypes) {
        JsonTypeInfo.As inclusion = subtypes.inclusion();
        if (inclusion == JsonTypeInfo.As.EXTERNAL_PROPERTY) {
            return Shape.ANY;
        }
        boolean isInside = inclusion == JsonTypeInfo.As.PROPERTY || inclusion == JsonTypeInfo.As.EXISTING_PROPERTY;
        // By its name, since the oldest Jackson has no SIMPLE_NAME.
        boolean isName = Arrays.asList("NAME", "SIMPLE_NAME").contains(String.valueOf(subtypes.mechanism()));
        if (!isInside || !isName || place.rawClass() == Object.class || Enum.class.isAssignableFrom(place.rawClass())) {
            return opaque(place, reader);
        }
        return Shape.union(
                subtypes.propertyName(),
                name -> Optional.ofNullable(subtypes.named(name)).map(this::bean),
                reader::accepts);
    }

    private Shape beanOrOpaque(Place place, Deserializer reader) {
        Bean bean = reader.bean();
        if (bean == null) {
            return opaque(place, reader);
        }
        return bean.takesScalar() ? bean(bean).orWhatever(reader::accepts) : bean(bean);
    }

    private Shape bean(Bean bean) {
        return beans.computeIfAbsent(bean.identity(), absent -> object(bean));
    }

    private Shape object(Bean bean) {
        Map<String, String> declaredNames = bean.declaredNames();
        List<String> order = new ArrayList<>(declaredNames.keySet());
        List<Bean.Property> settable = new ArrayList<>(bean.properties());
        settable.sort(Comparator.comparingInt(
                property -> order.indexOf(property.names().get(0))));

        List<Shape.Property> properties = new ArrayList<>();
        Set<String> ignored = new HashSet<>(bean.ignoredNames());
        // What a builder takes beside its properties is for binding to judge.
        boolean takesAny = bean.hasBuilder() || bean.collectsOtherNames();
        for (Bean.Property property : settable) {
            String name = property.names().get(0);
            boolean isAnySetter = annotation(property, JsonAnySetter.class) != null;
            takesAny |= isAnySetter || property.hasExternalTypeId();
            if (property.isIgnorable()) {
                continue;
            }
            ignored.remove(name);
            if (!isAnySetter
                    && annotation(property, JsonUnwrapped.class) == null
                    && annotation(property, JsonBackReference.class) == null) {
                Field field = field(bean.rawClass(), declaredNames.getOrDefault(name, name));
                properties.add(property(property, bean.inclusion(), field));
            }
        }
        ignored.forEach(name -> properties.add(
                new Shape.Property(Collections.singletonList(name), false, new Shape.Slot(true, () -> Shape.ANY))));
        return Shape.object(properties, takesAny);
    }

    private Shape.Property property(Bean.Property property, JsonInclude.Include ofClass, @Nullable Field field) {
        List<Annotation> marks = new ArrayList<>(property.annotations());
        if (field != null) {
            marks.addAll(Arrays.asList(field.getAnnotations()));
        }
        Annotation[] declared = marks.toArray(new Annotation[0]);
        Nullness nullness = field != null && HAS_TYPE_ANNOTATIONS
                ? TypeUseNullness.of(field, property, declared)
                : new Nullness(Nullness.saysNonNull(declared));
        Place place = property.place();
        Nulls onNull = property.onNull();
        boolean hasDefault = onNull == Nulls.SKIP || onNull == Nulls.AS_EMPTY || property.isInjected();
        JsonInclude ownInclusion = annotation(property, JsonInclude.class);
        boolean isLeftOutWhenDefault =
                (ownInclusion == null ? ofClass : ownInclusion.value()) == JsonInclude.Include.NON_DEFAULT;
        boolean nullable = hasDefault || (takesNull(place, nullness) && onNull != Nulls.FAIL);
        boolean required =
                property.isRequired() || (!hasDefault && !isLeftOutWhenDefault && !takesNull(place, nullness));
        // A format can make a number a string, or one item a list. Jackson hides what it made of an Optional's content.
        Annotation[] seenByJackson = property.annotations().toArray(new Annotation[0]);
        boolean hasFormat = Nullness.hasOneOf(seenByJackson, "JsonFormat", "JsonSerialize", "JsonIgnoreProperties")
                || property.hasRuleForNullContent()
                || (place.isReference() && Nullness.hasOneOf(declared, "JsonDeserialize"));
        return new Shape.Property(
                property.names(),
                required,
                new Shape.Slot(
                        nullable, () -> hasFormat ? opaque(place, place.deserializer()) : shape(place, nullness)));
    }

    private static boolean takesNull(Place place, Nullness nullness) {
        return !place.rawClass().isPrimitive()
                && (!nullness.nonNull
                        || place.hasValueForNull()
                        || place.rawClass().getName().startsWith("java.util.Optional"));
    }

    private static Shape opaque(Place place, @Nullable Deserializer reader) {
        return reader == null
                ? Shape.ANY
                : Shape.opaque("a valid " + place.rawClass().getSimpleName(), reader::accepts);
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
