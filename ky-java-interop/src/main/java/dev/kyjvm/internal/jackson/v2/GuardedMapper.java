package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.ser.DefaultSerializerProvider;

/**
 * Another mapper with our guards added, since a user's mapper is not ours to change. It shares that mapper's parsers
 * and settings, where a copy would miss a mix-in that is added later.
 */
@SuppressWarnings("serial") // It is never serialized.
final class GuardedMapper extends ObjectMapper {
    final ObjectMapper source;

    /** Registering a module replaces a mapper's context. */
    private final DeserializationContext sourceContext;

    GuardedMapper(ObjectMapper source) {
        super(source.getFactory(), (DefaultSerializerProvider) source.getSerializerProvider(), guardedContext(source));
        this.source = source;
        sourceContext = source.getDeserializationContext();
    }

    /** This mapper or a new one, with the settings that the source has now. */
    GuardedMapper upToDate() {
        GuardedMapper current = sourceContext == source.getDeserializationContext() ? this : new GuardedMapper(source);
        current.setConfig(source.getDeserializationConfig())
                .setConfig(source.getSerializationConfig())
                .setSerializerFactory(source.getSerializerFactory())
                .setInjectableValues(source.getInjectableValues());
        return current;
    }

    private static DefaultDeserializationContext guardedContext(ObjectMapper source) {
        Jackson2Guards guards =
                new Jackson2Guards(true, source.isEnabled(SerializationFeature.WRITE_ENUMS_USING_INDEX));
        return new DefaultDeserializationContext.Impl(
                source.getDeserializationContext().getFactory().withDeserializerModifier(guards));
    }
}
