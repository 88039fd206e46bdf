package dev.kyjvm.internal.jackson;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kyjvm.internal.bridge.Shape;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Describes types by the deserializers that a mapper has for them, so its names, aliases and modules all count. */
final class JacksonShapes {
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
        return new Shape.Slot(takesNull(place, nullness), () -> shape(place, nullness), new AlternativeForms(place));
    }

    Shape shape(Place place, Nullness nullness) {
        Deserializer reader = place.deserializer();
        if (reader == null) {
            // Binding the value will report that Jackson has no deserializer for it.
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
        Shape scalar = raw == Character.class ? Shape.string("one character", reader::bind) : SCALARS.get(raw);
        if (scalar != null) {
            return scalar;
        }
        return switch (kind) {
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
                reader::bind);
    }

    private Shape beanOrOpaque(Place place, Deserializer reader) {
        Bean bean = reader.bean();
        if (bean == null) {
            return opaque(place, reader);
        }
        return bean.takesScalar() ? bean(bean).orWhatever(reader::bind) : bean(bean);
    }

    private Shape bean(Bean bean) {
        return beans.computeIfAbsent(bean.identity(), absent -> new BeanShape(bean, this).describe());
    }

    static boolean takesNull(Place place, Nullness nullness) {
        return !place.rawClass().isPrimitive()
                && (!nullness.nonNull
                        || place.hasValueForNull()
                        || place.rawClass().getName().startsWith("java.util.Optional"));
    }

    static Shape opaque(Place place, @Nullable Deserializer reader) {
        Class<?> type = place.rawClass();
        String expected = (type.isEnum() ? "a value of " : "a valid ") + type.getSimpleName();
        return reader == null ? Shape.ANY : Shape.opaque(expected, reader::bind);
    }
}
