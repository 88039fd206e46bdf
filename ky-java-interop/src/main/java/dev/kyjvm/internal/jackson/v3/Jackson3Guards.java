package dev.kyjvm.internal.jackson.v3;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.kyjvm.internal.jackson.Misreadings;
import java.time.DateTimeException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.deser.BeanDeserializerFactory;
import tools.jackson.databind.deser.DeserializationContextExt;
import tools.jackson.databind.deser.DeserializerCache;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializer;
import tools.jackson.databind.deser.jdk.EnumDeserializer;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.introspect.AnnotatedClass;

/** Wraps the deserializers of Jackson 3 that have {@link Misreadings}, wherever in a type they stand. */
@SuppressWarnings("serial") // The mapper is never serialized.
final class Jackson3Guards extends ValueDeserializerModifier {
    private final boolean boundsDates;
    private final boolean writesPositions;

    Jackson3Guards(boolean boundsDates, boolean writesPositions) {
        this.boundsDates = boundsDates;
        this.writesPositions = writesPositions;
    }

    @Override
    public ValueDeserializer<?> modifyEnumDeserializer(
            DeserializationConfig config,
            JavaType type,
            BeanDescription.Supplier description,
            ValueDeserializer<?> reader) {
        return reader instanceof EnumDeserializer ? new EnumByName(reader, description.getClassInfo()) : reader;
    }

    @Override
    public ValueDeserializer<?> modifyDeserializer(
            DeserializationConfig config, BeanDescription.Supplier description, ValueDeserializer<?> reader) {
        Class<?> type = description.getBeanClass();
        if (boundsDates && Misreadings.isDate(type) && Jackson3Deserializer.isJacksons(reader)) {
            return new NearDate(reader);
        }
        return reader instanceof BeanDeserializer bean && staysEmpty(config, description.get(), bean)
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
        Set<String> known = Jackson3Bean.ignoredNames(config, description);
        description.findProperties().forEach(property -> known.add(property.getInternalName()));
        return Misreadings.hasHiddenField(description.getBeanClass(), known);
    }

    private static boolean isNumber(JsonParser in) {
        return in.currentToken().isNumeric()
                || (in.hasToken(JsonToken.VALUE_STRING) && Misreadings.isDigits(in.getString()));
    }

    /** Jackson's FAIL_ON_NUMBERS_FOR_ENUMS, for all enums but those that are written as their positions. */
    private final class EnumByName extends DelegatingDeserializer {
        private final AnnotatedClass annotations;

        /** A context must have one, though reading an enum puts nothing in it. */
        private final DeserializerCache cache = new DeserializerCache();

        EnumByName(ValueDeserializer<?> reader, AnnotatedClass annotations) {
            super(reader);
            this.annotations = annotations;
        }

        @Override
        protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> reader) {
            return new EnumByName(reader, annotations);
        }

        @Override
        public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
            ValueDeserializer<?> guarded = super.createContextual(context, property);
            return mayBeWrittenByPosition(context.getConfig(), property) ? guarded.getDelegatee() : guarded;
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) {
            boolean mayBePosition = in.hasToken(JsonToken.START_ARRAY) || isNumber(in);
            return super.deserialize(in, mayBePosition ? withoutPositions(in, context) : context);
        }

        private boolean mayBeWrittenByPosition(DeserializationConfig config, @Nullable BeanProperty property) {
            AnnotationIntrospector marks = config.getAnnotationIntrospector();
            JsonFormat.Value format = JsonFormat.Value.mergeAll(
                    JsonFormat.Value.empty(),
                    marks.findFormat(config, annotations),
                    property == null
                            ? config.getDefaultPropertyFormat(handledType())
                            : property.findPropertyFormat(config, handledType()));
            boolean hasOwnSerializer = marks.findSerializer(config, annotations) != null
                    || (property != null
                            && property.getMember() != null
                            && marks.findSerializer(config, property.getMember()) != null);
            return hasOwnSerializer || Misreadings.isWrittenByPosition(format.getShape(), writesPositions);
        }

        private DeserializationContext withoutPositions(JsonParser in, DeserializationContext context) {
            DeserializationConfig config = context.getConfig().with(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS);
            return new DeserializationContextExt.Impl(
                            context.tokenStreamFactory(), BeanDeserializerFactory.instance, cache, config, null, null)
                    .assignParser(in);
        }
    }

    /** Refuses a number that is meant in a smaller unit than it is read in. */
    private static final class NearDate extends DelegatingDeserializer {
        NearDate(ValueDeserializer<?> reader) {
            super(reader);
        }

        @Override
        protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> reader) {
            return new NearDate(reader);
        }

        @Override
        public @Nullable Object deserialize(JsonParser in, DeserializationContext context) {
            try {
                Object date = super.deserialize(in, context);
                boolean isHuge =
                        in.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && Misreadings.isBeyondAnyDate(in.getDoubleValue());
                if (!isHuge && !(Misreadings.isFarOff(date) && isNumber(in))) {
                    return date;
                }
            } catch (DateTimeException | DatabindException beyondAnyDate) {
                boolean isRange = beyondAnyDate instanceof DateTimeException
                        || beyondAnyDate.getCause() instanceof DateTimeException;
                if (!isRange || !in.currentToken().isNumeric()) {
                    throw beyondAnyDate;
                }
            }
            throw DatabindException.from(in, "the date is too far off", Misreadings.farOff(handledType()));
        }
    }

    /** Refuses to drop the members of an object, none of which it can set. */
    private static final class Unsettable extends DelegatingDeserializer {
        Unsettable(ValueDeserializer<?> reader) {
            super(reader);
        }

        @Override
        protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> reader) {
            return new Unsettable(reader);
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) {
            JsonToken first = in.isExpectedStartObjectToken() ? in.nextToken() : in.currentToken();
            return first == JsonToken.PROPERTY_NAME
                    ? context.reportBadDefinition(handledType(), Misreadings.NO_SETTABLE_PROPERTY)
                    : super.deserialize(in, context);
        }
    }
}
