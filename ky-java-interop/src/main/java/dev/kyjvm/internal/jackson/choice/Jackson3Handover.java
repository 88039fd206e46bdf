package dev.kyjvm.internal.jackson.choice;

import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.v3.Jackson3Mapper;
import java.io.IOException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.jsontype.TypeSerializer;

/** Makes Jackson 3 hand over the classes that are made for Jackson 2. */
@SuppressWarnings("serial") // The mapper is never serialized.
final class Jackson3Handover extends JacksonAnnotationIntrospector {
    private final Handover handover;

    private Jackson3Handover(Handover handover) {
        this.handover = handover;
    }

    static Mapper mapper(Handover handover) {
        return Jackson3Mapper.of(Jackson3Mapper.defaults()
                .annotationIntrospector(new Jackson3Handover(handover))
                .build());
    }

    @Override
    public Object findSerializer(MapperConfig<?> config, Annotated annotated) {
        return isHandedOver(annotated) ? new ValueWriter() : super.findSerializer(config, annotated);
    }

    @Override
    public Object findKeySerializer(MapperConfig<?> config, Annotated annotated) {
        return isHandedOver(annotated) ? new KeyWriter() : super.findKeySerializer(config, annotated);
    }

    @Override
    public Object findDeserializer(MapperConfig<?> config, Annotated annotated) {
        return isHandedOver(annotated)
                ? new Refusal(annotated.getRawType())
                : super.findDeserializer(config, annotated);
    }

    private boolean isHandedOver(Annotated annotated) {
        return annotated instanceof AnnotatedClass && handover.appliesTo(annotated.getRawType());
    }

    private final class ValueWriter extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator out, SerializationContext context) {
            try {
                out.writeRawValue(handover.json(value));
            } catch (IOException failure) {
                throw DatabindException.from(out, failure.getMessage(), failure);
            }
        }

        @Override
        public void serializeWithType(
                Object value, JsonGenerator out, SerializationContext context, TypeSerializer typeIds) {
            serialize(value, out, context);
        }
    }

    private final class KeyWriter extends ValueSerializer<Object> {
        @Override
        public void serialize(Object key, JsonGenerator out, SerializationContext context) {
            try {
                out.writeName(handover.mapKey(key));
            } catch (IOException failure) {
                throw DatabindException.from(out, failure.getMessage(), failure);
            }
        }
    }

    private final class Refusal extends ValueDeserializer<Object> {
        private final Class<?> type;

        Refusal(Class<?> type) {
            this.type = type;
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) {
            return context.reportBadDefinition(type, handover.refusalToRead(type));
        }
    }
}
