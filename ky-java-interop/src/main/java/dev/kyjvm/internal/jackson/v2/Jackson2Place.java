package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer;
import dev.kyjvm.internal.jackson.Deserializer;
import dev.kyjvm.internal.jackson.Place;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A type of Jackson 2, with the way to its deserializer. */
final class Jackson2Place implements Place {
    private final JavaType type;
    private final Supplier<@Nullable Deserializer> deserializer;

    private Jackson2Place(JavaType type, Supplier<@Nullable Deserializer> deserializer) {
        this.type = type;
        this.deserializer = deserializer;
    }

    /** Asks the mapper how the type finds its subtypes, and for its deserializer unless that is known. */
    static Place lookedUp(ObjectMapper mapper, JavaType type, @Nullable JsonDeserializer<?> known) {
        return new Jackson2Place(type, () -> {
            try {
                JsonDeserializer<?> found = known == null
                        ? Jackson2Deserializer.context(mapper, null).findContextualValueDeserializer(type, null)
                        : known;
                return new Jackson2Deserializer(
                        mapper, type, found, mapper.getDeserializationConfig().findTypeDeserializer(type));
            } catch (JsonMappingException unreadable) {
                return null;
            }
        });
    }

    /** For a place whose owner has chosen both already. */
    static Place given(
            ObjectMapper mapper,
            JavaType type,
            @Nullable JsonDeserializer<?> reader,
            @Nullable TypeDeserializer subtypes) {
        return new Jackson2Place(
                type, () -> reader == null ? null : new Jackson2Deserializer(mapper, type, reader, subtypes));
    }

    @Override
    public Class<?> rawClass() {
        return type.getRawClass();
    }

    @Override
    public boolean hasValueForNull() {
        return type.isReferenceType() || type.isTypeOrSubTypeOf(JsonNode.class);
    }

    @Override
    public boolean isReference() {
        return type.isReferenceType();
    }

    @Override
    public @Nullable Deserializer deserializer() {
        return deserializer.get();
    }
}
