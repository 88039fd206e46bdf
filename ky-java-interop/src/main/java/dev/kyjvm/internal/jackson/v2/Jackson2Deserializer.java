package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.std.ContainerDeserializerBase;
import com.fasterxml.jackson.databind.deser.std.EnumDeserializer;
import com.fasterxml.jackson.databind.deser.std.ReferenceTypeDeserializer;
import com.fasterxml.jackson.databind.deser.std.StdDelegatingDeserializer;
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer;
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
        if (!reader.getClass().getName().startsWith("com.fasterxml.jackson.")
                || reader instanceof StdDelegatingDeserializer
                || mapper.getDeserializationConfig()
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
    public boolean accepts(byte[] json) {
        try (JsonParser parser = mapper.createParser(json)) {
            parser.nextToken();
            DeserializationContext context = context(mapper, parser);
            var unused = subtypes == null
                    ? reader.deserialize(parser, context)
                    : reader.deserializeWithType(parser, context, subtypes);
            return true;
        } catch (IOException | RuntimeException refused) {
            return false;
        }
    }

    private boolean isWrittenByName() {
        BeanDescription description = mapper.getDeserializationConfig().introspect(type);
        return description.findJsonValueAccessor() == null
                && !description.getClassInfo().hasAnnotation(JsonFormat.class)
                && !mapper.isEnabled(SerializationFeature.WRITE_ENUMS_USING_INDEX);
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
