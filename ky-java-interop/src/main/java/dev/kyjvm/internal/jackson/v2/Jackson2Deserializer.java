package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import com.fasterxml.jackson.databind.deser.std.ContainerDeserializerBase;
import com.fasterxml.jackson.databind.deser.std.ReferenceTypeDeserializer;
import com.fasterxml.jackson.databind.deser.std.StdDelegatingDeserializer;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer;
import dev.kyjvm.internal.bridge.Unbound;
import dev.kyjvm.internal.jackson.Bean;
import dev.kyjvm.internal.jackson.Deserializer;
import dev.kyjvm.internal.jackson.Place;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A deserializer of Jackson 2. */
final class Jackson2Deserializer implements Deserializer {
    private final ObjectMapper mapper;
    private final JavaType type;
    private final JsonDeserializer<?> reader;
    private final @Nullable TypeDeserializer subtypes;

    Jackson2Deserializer(
            ObjectMapper mapper, JavaType type, JsonDeserializer<?> reader, @Nullable TypeDeserializer subtypes) {
        this.mapper = mapper;
        this.type = type;
        this.reader = reader;
        this.subtypes = subtypes;
    }

    static DeserializationContext context(ObjectMapper mapper, @Nullable JsonParser parser) {
        return ((DefaultDeserializationContext) mapper.getDeserializationContext())
                .createInstance(mapper.getDeserializationConfig(), parser, mapper.getInjectableValues());
    }

    @Override
    public Kind kind() {
        if (!isJacksons(reader) || reader instanceof StdDelegatingDeserializer || hasFormatForClass()) {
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
        JsonDeserializer<?> items =
                reader instanceof ContainerDeserializerBase<?> container ? container.getContentDeserializer() : null;
        if (items != null && content.getTypeHandler() instanceof TypeDeserializer itemSubtypes) {
            return Jackson2Place.given(mapper, content, items, itemSubtypes);
        }
        return Jackson2Place.lookedUp(mapper, content, items == null ? content.getValueHandler() : items);
    }

    @Override
    public @Nullable Bean bean() {
        return Jackson2Bean.ifPlain(mapper, type, reader);
    }

    @Override
    public @Nullable Subtypes subtypes() {
        return subtypes == null ? null : new ByTypeId(subtypes);
    }

    @Override
    public @Nullable Object bind(byte[] json) throws Unbound {
        try (JsonParser parser = mapper.createParser(json)) {
            parser.nextToken();
            DeserializationContext context = ((DefaultDeserializationContext) mapper.getDeserializationContext())
                    .createInstance(
                            mapper.getDeserializationConfig()
                                    .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES),
                            parser,
                            mapper.getInjectableValues());
            return subtypes == null
                    ? reader.deserialize(parser, context)
                    : reader.deserializeWithType(parser, context, subtypes);
        } catch (Exception refused) {
            throw Jackson2Mapper.unbound(refused);
        }
    }

    @Override
    public byte @Nullable [] write(@Nullable Object value) {
        try {
            return mapper.writerFor(type).writeValueAsBytes(value);
        } catch (IOException | RuntimeException unwritable) {
            return null;
        }
    }

    @Override
    public boolean isToldToCoerce(String inputShape) {
        return Jackson2Coercions.isSet(mapper, reader.logicalType(), type.getRawClass(), inputShape);
    }

    @Override
    public boolean replacesNull() {
        try {
            return !isJacksons(reader) && reader.getNullValue(context(mapper, null)) != null;
        } catch (IOException | RuntimeException refused) {
            return false;
        }
    }

    /** Modules for other libraries have forms of their own: Guava's Multimap is a map, and has a list for each key. */
    static boolean isJacksons(JsonDeserializer<?> reader) {
        String name = reader.getClass().getName();
        return name.startsWith("com.fasterxml.jackson.databind.")
                || name.startsWith("com.fasterxml.jackson.datatype.jdk8.")
                || name.startsWith("com.fasterxml.jackson.datatype.jsr310.");
    }

    private boolean hasFormatForClass() {
        JsonFormat.Value format = mapper.getDeserializationConfig().getDefaultPropertyFormat(type.getRawClass());
        return format.hasShape() || !format.getFeatures().equals(JsonFormat.Features.empty());
    }

    /** A property can give its content type ids that the content's class knows nothing of. */
    private boolean hasOwnSubtypes(JavaType content) {
        return content.getTypeHandler() != null
                && !mapper.getDeserializationConfig()
                        .introspectClassAnnotations(content)
                        .getClassInfo()
                        .hasAnnotation(JsonTypeInfo.class);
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
        DeserializationConfig config = mapper.getDeserializationConfig();
        AnnotatedClass annotations = config.introspectClassAnnotations(type).getClassInfo();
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
                DeserializationContext context = context(mapper, null);
                JavaType found = ids.getTypeIdResolver().typeFromId(context, name);
                if (found == null) {
                    return null;
                }
                JavaType subtype = context.getConfig().constructSpecializedType(type, found.getRawClass());
                return Jackson2Bean.ifPlain(mapper, subtype, context.findContextualValueDeserializer(subtype, null));
            } catch (IOException | IllegalArgumentException unknown) {
                return null;
            }
        }
    }
}
