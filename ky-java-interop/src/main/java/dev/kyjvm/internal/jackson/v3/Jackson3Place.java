package dev.kyjvm.internal.jackson.v3;

import dev.kyjvm.internal.jackson.Deserializer;
import dev.kyjvm.internal.jackson.Place;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;

/** A type of Jackson 3, with the way to its deserializer. */
final class Jackson3Place implements Place {
    private final JavaType type;
    private final Supplier<@Nullable Deserializer> deserializer;

    private Jackson3Place(JavaType type, Supplier<@Nullable Deserializer> deserializer) {
        this.type = type;
        this.deserializer = deserializer;
    }

    /** Asks the mapper how the type finds its subtypes, and for its deserializer unless that is known. */
    static Place lookedUp(ObjectMapper mapper, JavaType type, @Nullable ValueDeserializer<?> known) {
        return new Jackson3Place(type, () -> {
            try {
                DeserializationContext context = Jackson3Deserializer.context(mapper);
                ValueDeserializer<?> found =
                        known == null ? context.findContextualValueDeserializer(type, null) : known;
                return new Jackson3Deserializer(mapper, type, found, context.findTypeDeserializer(type));
            } catch (JacksonException unreadable) {
                return null;
            }
        });
    }

    /** For a place whose owner has chosen both already. */
    static Place given(
            ObjectMapper mapper,
            JavaType type,
            @Nullable ValueDeserializer<?> reader,
            @Nullable TypeDeserializer subtypes) {
        return new Jackson3Place(
                type, () -> reader == null ? null : new Jackson3Deserializer(mapper, type, reader, subtypes));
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
