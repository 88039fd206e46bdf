package dev.kyjvm.internal.jackson.choice;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.v2.Jackson2Mapper;
import java.io.IOException;

/** Makes Jackson 2 hand over the classes that are made for Jackson 3. */
@SuppressWarnings("serial") // The mapper is never serialized.
final class Jackson2Handover extends JacksonAnnotationIntrospector {
    private final Handover handover;

    private Jackson2Handover(Handover handover) {
        this.handover = handover;
    }

    static Mapper mapper(Handover handover) {
        return Jackson2Mapper.of(Jackson2Mapper.defaults()
                .annotationIntrospector(new Jackson2Handover(handover))
                .build());
    }

    @Override
    public Object findSerializer(Annotated annotated) {
        return isHandedOver(annotated) ? new ValueWriter() : super.findSerializer(annotated);
    }

    @Override
    public Object findKeySerializer(Annotated annotated) {
        return isHandedOver(annotated) ? new KeyWriter() : super.findKeySerializer(annotated);
    }

    @Override
    public Object findDeserializer(Annotated annotated) {
        return isHandedOver(annotated) ? new Refusal(annotated.getRawType()) : super.findDeserializer(annotated);
    }

    private boolean isHandedOver(Annotated annotated) {
        return annotated instanceof AnnotatedClass && handover.appliesTo(annotated.getRawType());
    }

    private final class ValueWriter extends JsonSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator out, SerializerProvider context) throws IOException {
            out.writeRawValue(handover.json(value));
        }

        @Override
        public void serializeWithType(
                Object value, JsonGenerator out, SerializerProvider context, TypeSerializer typeIds)
                throws IOException {
            serialize(value, out, context);
        }
    }

    private final class KeyWriter extends JsonSerializer<Object> {
        @Override
        public void serialize(Object key, JsonGenerator out, SerializerProvider context) throws IOException {
            out.writeFieldName(handover.mapKey(key));
        }
    }

    private final class Refusal extends JsonDeserializer<Object> {
        private final Class<?> type;

        Refusal(Class<?> type) {
            this.type = type;
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
            return context.reportBadDefinition(type, handover.refusalToRead(type));
        }
    }
}
