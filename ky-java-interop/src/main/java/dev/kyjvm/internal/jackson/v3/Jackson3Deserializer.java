package dev.kyjvm.internal.jackson.v3;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kyjvm.internal.bridge.Unbound;
import dev.kyjvm.internal.jackson.Bean;
import dev.kyjvm.internal.jackson.Deserializer;
import dev.kyjvm.internal.jackson.Place;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.std.ContainerDeserializerBase;
import tools.jackson.databind.deser.std.ReferenceTypeDeserializer;
import tools.jackson.databind.deser.std.StdConvertingDeserializer;
import tools.jackson.databind.introspect.AnnotatedClass;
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
        if (!isJacksons(reader) || reader instanceof StdConvertingDeserializer || hasFormatForClass()) {
            return Kind.CUSTOM;
        }
        if (reader instanceof ReferenceTypeDeserializer
                && type.getContentType().getValueHandler() == null
                && !hasOwnSubtypes(type.getContentType())) {
            return Kind.REFERENCE;
        }
        if (type.isContainerType() && !(reader instanceof BeanDeserializerBase)) {
            if (hasCreator() || ignoresKeys()) {
                return Kind.CUSTOM;
            }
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
    public @Nullable Object bind(byte[] json) throws Unbound {
        try (JsonParser parser = mapper.reader()
                .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .createParser(json)) {
            parser.nextToken();
            DeserializationContext context = (DeserializationContext) parser.objectReadContext();
            return subtypes == null
                    ? reader.deserialize(parser, context)
                    : reader.deserializeWithType(parser, context, subtypes);
        } catch (Exception refused) {
            throw Jackson3Mapper.unbound(refused);
        }
    }

    @Override
    public byte @Nullable [] write(@Nullable Object value) {
        try {
            return mapper.writerFor(type).writeValueAsBytes(value);
        } catch (RuntimeException unwritable) {
            return null;
        }
    }

    @Override
    public boolean isToldToCoerce(String inputShape) {
        return Jackson3Coercions.isSet(mapper, reader.logicalType(), type.getRawClass(), inputShape);
    }

    @Override
    public boolean replacesNull() {
        try {
            return !isJacksons(reader) && reader.getNullValue(context(mapper)) != null;
        } catch (RuntimeException refused) {
            return false;
        }
    }

    /** Modules for other libraries have forms of their own: Guava's Multimap is a map, and has a list for each key. */
    static boolean isJacksons(ValueDeserializer<?> reader) {
        String name = reader.getClass().getName();
        return name.startsWith("tools.jackson.databind.");
    }

    private boolean hasFormatForClass() {
        JsonFormat.Value format = mapper.deserializationConfig().getDefaultPropertyFormat(type.getRawClass());
        return format.hasShape() || !format.getFeatures().equals(JsonFormat.Features.empty());
    }

    /** A property can give its content type ids that the content's class knows nothing of. */
    private boolean hasOwnSubtypes(JavaType content) {
        return content.getTypeHandler() != null
                && !describe(mapper, content).getClassInfo().hasAnnotation(JsonTypeInfo.class);
    }

    private boolean hasCreator() {
        ValueInstantiator maker =
                reader instanceof ValueInstantiator.Gettable made ? made.getValueInstantiator() : null;
        return maker != null
                && !type.getRawClass().getName().startsWith("java.")
                && (maker.canCreateUsingDelegate()
                        || maker.canCreateUsingArrayDelegate()
                        || maker.canCreateFromString()
                        || maker.canCreateFromObjectWith());
    }

    private boolean ignoresKeys() {
        if (!type.isMapLikeType()) {
            return false;
        }
        DeserializationConfig config = mapper.deserializationConfig();
        AnnotatedClass annotations = describe(mapper, type).getClassInfo();
        JsonIgnoreProperties.Value ignored = config.getDefaultPropertyIgnorals(type.getRawClass(), annotations);
        return (ignored != null && !ignored.getIgnored().isEmpty())
                || annotations.hasAnnotation(JsonIncludeProperties.class);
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
