package dev.kyjvm.internal.jackson.v3;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kyjvm.internal.jackson.Bean;
import dev.kyjvm.internal.jackson.Deserializer;
import dev.kyjvm.internal.jackson.Place;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.jdk.EnumDeserializer;
import tools.jackson.databind.deser.std.ContainerDeserializerBase;
import tools.jackson.databind.deser.std.ReferenceTypeDeserializer;
import tools.jackson.databind.deser.std.StdConvertingDeserializer;
import tools.jackson.databind.introspect.ClassIntrospector;
import tools.jackson.databind.jsontype.TypeDeserializer;

/** A deserializer of Jackson 3. */
final class Jackson3Deserializer implements Deserializer {
    private final ObjectMapper mapper;
    private final JavaType type;
    private final ValueDeserializer<?> reader;
    private final @Nullable TypeDeserializer subtypes;

    Jackson3Deserializer(
            ObjectMapper mapper, JavaType type, ValueDeserializer<?> reader, @Nullable TypeDeserializer subtypes) {
        this.mapper = mapper;
        this.type = type;
        this.reader = reader;
        this.subtypes = subtypes;
    }

    /** A mapper hands out a context only as that of a parser. */
    static DeserializationContext context(ObjectMapper mapper) {
        try (JsonParser parser = mapper.createParser("")) {
            return (DeserializationContext) parser.objectReadContext();
        }
    }

    static BeanDescription describe(ObjectMapper mapper, JavaType type) {
        ClassIntrospector introspector = mapper.deserializationConfig().classIntrospectorInstance();
        return introspector.introspectForDeserialization(type, introspector.introspectClassAnnotations(type));
    }

    @Override
    public Kind kind() {
        if (!reader.getClass().getName().startsWith("tools.jackson.")
                || reader instanceof StdConvertingDeserializer
                || mapper.deserializationConfig()
                        .getDefaultPropertyFormat(type.getRawClass())
                        .hasShape()) {
            return Kind.CUSTOM;
        }
        if (reader instanceof EnumDeserializer && isWrittenByName()) {
            return Kind.ENUM_BY_NAME;
        }
        if (reader instanceof ReferenceTypeDeserializer && type.getContentType().getValueHandler() == null) {
            return Kind.REFERENCE;
        }
        if (type.isContainerType() && !(reader instanceof BeanDeserializerBase)) {
            return type.isMapLikeType() ? Kind.MAP : Kind.SEQUENCE;
        }
        return Kind.OTHER;
    }

    @Override
    public Place content() {
        JavaType content = type.getContentType();
        ValueDeserializer<?> items =
                reader instanceof ContainerDeserializerBase<?> container ? container.getContentDeserializer() : null;
        if (items != null && content.getTypeHandler() instanceof TypeDeserializer itemSubtypes) {
            return Jackson3Place.given(mapper, content, items, itemSubtypes);
        }
        return Jackson3Place.lookedUp(
                mapper, content, items == null ? (ValueDeserializer<?>) content.getValueHandler() : items);
    }

    @Override
    public @Nullable Bean bean() {
        return Jackson3Bean.ifPlain(mapper, type, reader);
    }

    @Override
    public @Nullable Subtypes subtypes() {
        return subtypes == null ? null : new ByTypeId(subtypes);
    }

    @Override
    public boolean accepts(byte[] json) {
        try (JsonParser parser = mapper.createParser(json)) {
            parser.nextToken();
            DeserializationContext context = (DeserializationContext) parser.objectReadContext();
            var unused = subtypes == null
                    ? reader.deserialize(parser, context)
                    : reader.deserializeWithType(parser, context, subtypes);
            return true;
        } catch (RuntimeException refused) {
            return false;
        }
    }

    private boolean isWrittenByName() {
        BeanDescription description = describe(mapper, type);
        return description.findJsonValueAccessor() == null
                && !description.getClassInfo().hasAnnotation(JsonFormat.class)
                && !mapper.isEnabled(EnumFeature.WRITE_ENUMS_USING_INDEX);
    }

    private final class ByTypeId implements Subtypes {
        private final TypeDeserializer ids;

        ByTypeId(TypeDeserializer ids) {
            this.ids = ids;
        }

        @Override
        public JsonTypeInfo.As inclusion() {
            return ids.getTypeInclusion();
        }

        @Override
        public JsonTypeInfo.Id mechanism() {
            return ids.getTypeIdResolver().getMechanism();
        }

        @Override
        public String propertyName() {
            return ids.getPropertyName();
        }

        @Override
        public @Nullable Bean named(String name) {
            try {
                DeserializationContext context = context(mapper);
                JavaType found = ids.getTypeIdResolver().typeFromId(context, name);
                if (found == null) {
                    return null;
                }
                JavaType subtype = context.constructSpecializedType(type, found.getRawClass());
                return Jackson3Bean.ifPlain(mapper, subtype, context.findContextualValueDeserializer(subtype, null));
            } catch (JacksonException | IllegalArgumentException unknown) {
                return null;
            }
        }
    }
}
