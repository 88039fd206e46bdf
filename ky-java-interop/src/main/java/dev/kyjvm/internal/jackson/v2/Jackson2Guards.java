package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.AnnotationIntrospector;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.BeanDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.deser.std.EnumDeserializer;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import dev.kyjvm.internal.jackson.Misreadings;
import java.io.IOException;
import java.time.DateTimeException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Wraps the deserializers of Jackson 2 that have {@link Misreadings}, wherever in a type they stand. */
@SuppressWarnings("serial") // The mapper is never serialized.
final class Jackson2Guards extends BeanDeserializerModifier {
    private final boolean boundsDates;
    private final boolean writesPositions;

    Jackson2Guards(boolean boundsDates, boolean writesPositions) {
        this.boundsDates = boundsDates;
        this.writesPositions = writesPositions;
    }

    @Override
    public JsonDeserializer<?> modifyEnumDeserializer(
            DeserializationConfig config, JavaType type, BeanDescription description, JsonDeserializer<?> reader) {
        return reader instanceof EnumDeserializer ? new EnumByName(reader, description.getClassInfo()) : reader;
    }

    @Override
    public JsonDeserializer<?> modifyDeserializer(
            DeserializationConfig config, BeanDescription description, JsonDeserializer<?> reader) {
        Class<?> type = description.getBeanClass();
        if (boundsDates && Misreadings.isDate(type) && Jackson2Deserializer.isJacksons(reader)) {
            return new NearDate(reader);
        }
        return reader instanceof BeanDeserializer bean && staysEmpty(config, description, bean)
                ? new Unsettable(reader)
                : reader;
    }

    private static boolean staysEmpty(
            DeserializationConfig config, BeanDescription description, BeanDeserializer bean) {
        ValueInstantiator maker = bean.getValueInstantiator();
        if (bean.getPropertyCount() > 0
                || !maker.canCreateUsingDefault()
                || maker.canCreateUsingDelegate()
                || maker.canCreateFromObjectWith()
                || description.findAnySetterAccessor() != null) {
            return false;
        }
        Set<String> known = Jackson2Bean.ignoredNames(config, description);
        description.findProperties().forEach(property -> known.add(property.getInternalName()));
        return Misreadings.hasHiddenField(description.getBeanClass(), known);
    }

    private static boolean isNumber(JsonParser in) throws IOException {
        return in.currentToken().isNumeric()
                || (in.hasToken(JsonToken.VALUE_STRING) && Misreadings.isDigits(in.getText()));
    }

    /** Jackson's FAIL_ON_NUMBERS_FOR_ENUMS, for all enums but those that are written as their positions. */
    private final class EnumByName extends DelegatingDeserializer {
        private final AnnotatedClass annotations;

        EnumByName(JsonDeserializer<?> reader, AnnotatedClass annotations) {
            super(reader);
            this.annotations = annotations;
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> reader) {
            return new EnumByName(reader, annotations);
        }

        @Override
        public JsonDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property)
                throws JsonMappingException {
            JsonDeserializer<?> guarded = super.createContextual(context, property);
            return mayBeWrittenByPosition(context.getConfig(), property) ? guarded.getDelegatee() : guarded;
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
            boolean mayBePosition = in.hasToken(JsonToken.START_ARRAY) || isNumber(in);
            return super.deserialize(in, mayBePosition ? withoutPositions(in, context) : context);
        }

        private boolean mayBeWrittenByPosition(DeserializationConfig config, @Nullable BeanProperty property) {
            AnnotationIntrospector marks = config.getAnnotationIntrospector();
            JsonFormat.Value format = JsonFormat.Value.mergeAll(
                    JsonFormat.Value.empty(),
                    marks.findFormat(annotations),
                    property == null
                            ? config.getDefaultPropertyFormat(handledType())
                            : property.findPropertyFormat(config, handledType()));
            boolean hasOwnSerializer = marks.findSerializer(annotations) != null
                    || (property != null
                            && property.getMember() != null
                            && marks.findSerializer(property.getMember()) != null);
            return hasOwnSerializer || Misreadings.isWrittenByPosition(format.getShape(), writesPositions);
        }

        private DeserializationContext withoutPositions(JsonParser in, DeserializationContext context) {
            return ((DefaultDeserializationContext) context)
                    .createInstance(
                            context.getConfig().with(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS), in, null);
        }
    }

    /** Refuses a number that is meant in a smaller unit than it is read in. */
    private static final class NearDate extends DelegatingDeserializer {
        NearDate(JsonDeserializer<?> reader) {
            super(reader);
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> reader) {
            return new NearDate(reader);
        }

        @Override
        public @Nullable Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
            try {
                Object date = super.deserialize(in, context);
                boolean isHuge =
                        in.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && Misreadings.isBeyondAnyDate(in.getDoubleValue());
                if (!isHuge && !(Misreadings.isFarOff(date) && isNumber(in))) {
                    return date;
                }
            } catch (DateTimeException beyondAnyDate) {
                if (!in.currentToken().isNumeric()) {
                    throw beyondAnyDate;
                }
            }
            throw JsonMappingException.from(in, "the date is too far off", Misreadings.farOff(handledType()));
        }
    }

    /** Refuses to drop the members of an object, none of which it can set. */
    private static final class Unsettable extends DelegatingDeserializer {
        Unsettable(JsonDeserializer<?> reader) {
            super(reader);
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> reader) {
            return new Unsettable(reader);
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
            JsonToken first = in.isExpectedStartObjectToken() ? in.nextToken() : in.currentToken();
            return first == JsonToken.FIELD_NAME
                    ? context.reportBadDefinition(handledType(), Misreadings.NO_SETTABLE_PROPERTY)
                    : super.deserialize(in, context);
        }
    }
}
