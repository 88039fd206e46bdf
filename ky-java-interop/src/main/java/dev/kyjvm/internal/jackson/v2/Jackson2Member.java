package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.kyjvm.internal.jackson.DeclaredTypes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Stands for a type argument that is erased, or is Object. Jackson 2 looks for {@code @JsonTypeInfo} on the declared
 * type, and so would write the members of a list without their type ids. In this type's place, each is written as it
 * would be alone.
 */
@JsonSerialize(using = Jackson2Member.Writer.class, keyUsing = Jackson2Member.KeyWriter.class)
public final class Jackson2Member {
    private Jackson2Member() {}

    /** The type with this class in each place that says nothing of its values. */
    static JavaType filledInto(JavaType type, SerializerProvider context) throws JsonMappingException {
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
        } catch (JsonMappingException propertyNamesItsOwnType) {
            return type;
        }
    }

    /** An array of objects cannot be declared as one of members, but a list is written alike. */
    static Object asDeclarable(Object value) {
        return value.getClass() == Object[].class ? Arrays.asList((Object[]) value) : value;
    }

    /** Whether a value that is declared so must be written by its own class. */
    static boolean isVague(JavaType type, SerializerProvider context) throws JsonMappingException {
        return DeclaredTypes.saysNothing(type.getRawClass())
                || (DeclaredTypes.isKotlinBase(type.getRawClass())
                        && context.findTypeSerializer(type) == null
                        && context.findValueSerializer(type)
                                .getClass()
                                .getName()
                                .startsWith("com.fasterxml.jackson."));
    }

    private static JavaType argument(JavaType type, SerializerProvider context) throws JsonMappingException {
        return isVague(type, context) ? context.constructType(Jackson2Member.class) : filledInto(type, context);
    }

    /** Hands each value to the serializer of its own class, with what its property says. */
    public static final class Writer extends JsonSerializer<Object> implements ContextualSerializer {
        private final Map<Class<?>, JsonSerializer<Object>> serializers = new ConcurrentHashMap<>();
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
        public JsonSerializer<?> createContextual(SerializerProvider context, @Nullable BeanProperty place) {
            return new Writer(place, unwrapping);
        }

        @Override
        public JsonSerializer<Object> unwrappingSerializer(NameTransformer names) {
            return new Writer(property, names);
        }

        @Override
        public boolean isUnwrappingSerializer() {
            return unwrapping != null;
        }

        @Override
        public boolean isEmpty(SerializerProvider context, @Nullable Object value) {
            try {
                return value == null || serializer(value, context).isEmpty(context, asDeclarable(value));
            } catch (JsonMappingException unwritable) {
                throw new UncheckedIOException(unwritable);
            }
        }

        @Override
        public void serialize(Object value, JsonGenerator out, SerializerProvider context) throws IOException {
            Optional<TypeSerializer> ids = typeIds.get(value.getClass());
            if (ids == null) {
                ids = Optional.ofNullable(context.findTypeSerializer(context.constructType(value.getClass())));
                typeIds.put(value.getClass(), ids);
            }
            JsonSerializer<Object> own = serializer(value, context);
            if (unwrapping != null && !own.isUnwrappingSerializer() && property != null) {
                out.writeFieldName(property.getName());
            }
            if (ids.isPresent() && unwrapping == null) {
                own.serializeWithType(asDeclarable(value), out, context, ids.get());
            } else {
                own.serialize(asDeclarable(value), out, context);
            }
        }

        @Override
        public void serializeWithType(Object value, JsonGenerator out, SerializerProvider context, TypeSerializer ids)
                throws IOException {
            serializer(value, context).serializeWithType(asDeclarable(value), out, context, ids);
        }

        private JsonSerializer<Object> serializer(Object value, SerializerProvider context)
                throws JsonMappingException {
            JsonSerializer<Object> known = serializers.get(value.getClass());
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
    public static final class KeyWriter extends JsonSerializer<Object> {
        @Override
        public void serialize(Object key, JsonGenerator out, SerializerProvider context) throws IOException {
            context.findKeySerializer(key.getClass(), null).serialize(key, out, context);
        }
    }
}
