package dev.kyjvm.internal.jackson.v3;

import dev.kyjvm.internal.jackson.DeclaredTypes;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.type.TypeFactory;
import tools.jackson.databind.util.NameTransformer;

/**
 * Stands for a type argument that is erased, or is Object. Jackson 3 looks for {@code @JsonTypeInfo} on the declared
 * type, and so would write the members of a list without their type ids. In this type's place, each is written as it
 * would be alone.
 */
@JsonSerialize(using = Jackson3Member.Writer.class, keyUsing = Jackson3Member.KeyWriter.class)
public final class Jackson3Member {
    private Jackson3Member() {}

    /** The type with this class in each place that says nothing of its values. */
    static JavaType filledInto(JavaType type, SerializationContext context) {
        TypeFactory types = context.getTypeFactory();
        if (type.isArrayType()) {
            return type;
        }
        if (type.isContainerType() || type.isReferenceType()) {
            return type.withContentType(argument(type.getContentType(), context));
        }
        Class<?> raw = type.getRawClass();
        if (raw.getTypeParameters().length == 0) {
            return type;
        }
        JavaType[] arguments = new JavaType[raw.getTypeParameters().length];
        for (int i = 0; i < arguments.length; i++) {
            JavaType bound = types.constructType(raw.getTypeParameters()[i]);
            JavaType given = type.containedType(i);
            if (!bound.isJavaLangObject()) {
                arguments[i] = given == null ? types.constructType(bound.getRawClass()) : given;
            } else {
                arguments[i] = argument(given == null ? bound : given, context);
            }
        }
        JavaType filled = types.constructParametricType(raw, arguments);
        try {
            var unused = context.findValueSerializer(filled);
            return filled;
        } catch (DatabindException propertyNamesItsOwnType) {
            return type;
        }
    }

    /** An array of objects cannot be declared as one of members, but a list is written alike. */
    static Object asDeclarable(Object value) {
        return value.getClass() == Object[].class ? Arrays.asList((Object[]) value) : value;
    }

    /** Whether a value that is declared so must be written by its own class. */
    static boolean isVague(JavaType type, SerializationContext context) {
        return DeclaredTypes.saysNothing(type.getRawClass())
                || (DeclaredTypes.isKotlinBase(type.getRawClass())
                        && context.findTypeSerializer(type) == null
                        && context.findValueSerializer(type)
                                .getClass()
                                .getName()
                                .startsWith("tools.jackson."));
    }

    private static JavaType argument(JavaType type, SerializationContext context) {
        return isVague(type, context) ? context.constructType(Jackson3Member.class) : filledInto(type, context);
    }

    /** Hands each value to the serializer of its own class, with what its property says. */
    public static final class Writer extends ValueSerializer<Object> {
        private final Map<Class<?>, ValueSerializer<Object>> serializers = new ConcurrentHashMap<>();
        private final Map<Class<?>, Optional<TypeSerializer>> typeIds = new ConcurrentHashMap<>();
        private final @Nullable BeanProperty property;
        private final @Nullable NameTransformer unwrapping;

        public Writer() {
            this(null, null);
        }

        private Writer(@Nullable BeanProperty property, @Nullable NameTransformer unwrapping) {
            this.property = property;
            this.unwrapping = unwrapping;
        }

        @Override
        public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty place) {
            return new Writer(place, unwrapping);
        }

        @Override
        public ValueSerializer<Object> unwrappingSerializer(NameTransformer names) {
            return new Writer(property, names);
        }

        @Override
        public boolean isUnwrappingSerializer() {
            return unwrapping != null;
        }

        @Override
        public boolean isEmpty(SerializationContext context, @Nullable Object value) {

            return value == null || serializer(value, context).isEmpty(context, asDeclarable(value));
        }

        @Override
        public void serialize(Object value, JsonGenerator out, SerializationContext context) {
            Optional<TypeSerializer> ids = typeIds.get(value.getClass());
            if (ids == null) {
                ids = Optional.ofNullable(context.findTypeSerializer(context.constructType(value.getClass())));
                typeIds.put(value.getClass(), ids);
            }
            ValueSerializer<Object> own = serializer(value, context);
            if (unwrapping != null && !own.isUnwrappingSerializer() && property != null) {
                out.writeName(property.getName());
            }
            if (ids.isPresent() && unwrapping == null) {
                own.serializeWithType(asDeclarable(value), out, context, ids.get());
            } else {
                own.serialize(asDeclarable(value), out, context);
            }
        }

        @Override
        public void serializeWithType(
                Object value, JsonGenerator out, SerializationContext context, TypeSerializer ids) {
            serializer(value, context).serializeWithType(asDeclarable(value), out, context, ids);
        }

        private ValueSerializer<Object> serializer(Object value, SerializationContext context) {
            ValueSerializer<Object> known = serializers.get(value.getClass());
            if (known == null) {
                JavaType own = context.constructType(asDeclarable(value).getClass());
                known = context.findPrimaryPropertySerializer(filledInto(own, context), property);
                known = unwrapping == null ? known : known.unwrappingSerializer(unwrapping);
                serializers.put(value.getClass(), known);
            }
            return known;
        }
    }

    /** A generic class may use its argument for the keys of a map. */
    public static final class KeyWriter extends ValueSerializer<Object> {
        @Override
        public void serialize(Object key, JsonGenerator out, SerializationContext context) {
            context.findKeySerializer(key.getClass(), null).serialize(key, out, context);
        }
    }
}
