package dev.kyjvm.internal.jackson.v3;

import dev.kyjvm.internal.bridge.TypeReader;
import dev.kyjvm.internal.bridge.Unbound;
import dev.kyjvm.internal.jackson.JacksonErrors;
import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.Place;
import java.io.IOException;
import java.io.StringWriter;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** An ObjectMapper of Jackson 3. */
public final class Jackson3Mapper implements Mapper {
    private static final List<DeserializationFeature> LENIENT = Arrays.asList(
            DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY,
            DeserializationFeature.UNWRAP_SINGLE_VALUE_ARRAYS,
            DeserializationFeature.UNWRAP_ROOT_VALUE,
            DeserializationFeature.ACCEPT_EMPTY_STRING_AS_NULL_OBJECT,
            DeserializationFeature.ACCEPT_EMPTY_ARRAY_AS_NULL_OBJECT);

    private final ObjectMapper mapper;

    /** What a body is written as, by its declared type and its class. Empty where no type is to be named. */
    private final Map<List<Type>, Optional<JavaType>> rootTypes = new ConcurrentHashMap<>();

    /** The mapper with all our guards, for checked reads. The user's own mapper is never changed. */
    private @Nullable ObjectMapper guarded;

    private volatile @Nullable Boolean writesMembers;

    private Jackson3Mapper(ObjectMapper mapper) {
        this.mapper = mapper;
    }

    public static Mapper of(ObjectMapper mapper) {
        return new Jackson3Mapper(mapper);
    }

    public static Mapper withDefaults() {
        return of(defaults().build());
    }

    /** As near to the defaults for Jackson 2 as settings go, since one request can hold types of both. */
    public static JsonMapper.Builder defaults() {
        // maxResponseSize bounds strings already.
        return JsonMapper.builder(JsonFactory.builder()
                        .streamReadConstraints(StreamReadConstraints.builder()
                                .maxStringLength(Integer.MAX_VALUE)
                                .build())
                        .build())
                .addModule(new SimpleModule("ky-guards").setDeserializerModifier(new Jackson3Guards(false, false)))
                .withCoercionConfigDefaults(
                        rules -> rules.setCoercion(CoercionInputShape.EmptyString, CoercionAction.Fail))
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                // The type check decides which primitives may be absent.
                .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .disable(EnumFeature.READ_ENUMS_USING_TO_STRING, EnumFeature.WRITE_ENUMS_USING_TO_STRING)
                .disable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
                // Without these, a final field would be left unread, and a class without getters be written as {}.
                .enable(MapperFeature.ALLOW_FINAL_FIELDS_AS_MUTATORS, MapperFeature.USE_GETTERS_AS_SETTERS)
                .enable(SerializationFeature.FAIL_ON_EMPTY_BEANS);
    }

    @Override
    public byte[] write(@Nullable Object value, Type type) throws IOException {
        try {
            if (value == null || !writesMembers()) {
                return (type == Object.class ? mapper.writer() : mapper.writerFor(mapper.constructType(type)))
                        .writeValueAsBytes(value);
            }
            Object declarable = Jackson3Member.asDeclarable(value);
            return writer(declarable == value ? type : Object.class, declarable.getClass())
                    .writeValueAsBytes(declarable);
        } catch (InvalidDefinitionException e) {
            throw JacksonErrors.unwritable(e.getOriginalMessage(), e);
        } catch (JacksonException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public TypeReader.Binder binder(Type type) {
        JavaType wanted = mapper.constructType(type);
        ObjectReader checked = guarded().readerFor(wanted).with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
        return (json, mode) -> {
            ObjectReader reader = switch (mode) {
                case UNCHECKED -> mapper.readerFor(wanted).with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
                case CHECKED -> checked;
                case STRICT -> checked.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
            };
            try {
                return reader.readValue(json);
            } catch (InvalidDefinitionException e) {
                boolean isAskedFor =
                        isOrHolds(wanted, e.getType()) || place(type).deserializer() == null;
                throw JacksonErrors.unbuildable(e.getType(), isAskedFor, e.getOriginalMessage());
            } catch (JacksonException e) {
                throw unbound(e);
            }
        };
    }

    @Override
    public Place place(Type type) {
        return Jackson3Place.lookedUp(guarded(), mapper.constructType(type), null);
    }

    @Override
    public boolean isLenient() {
        DeserializationConfig config = mapper.deserializationConfig();
        return LENIENT.stream().anyMatch(mapper::isEnabled)
                || config.getActiveView() != null
                || config.getProblemHandlers() != null
                || Arrays.stream(JsonReadFeature.values()).anyMatch(config::hasFormatFeature);
    }

    @Override
    public boolean takesRepeatedKeys() {
        return !mapper.isEnabled(StreamReadFeature.STRICT_DUPLICATE_DETECTION);
    }

    static Unbound unbound(Exception failure) {
        List<Object> steps = new ArrayList<>();
        if (failure instanceof JacksonException mapping) {
            mapping.getPath()
                    .forEach(step -> steps.add(
                            step.getPropertyName() != null ? step.getPropertyName() : (Object) step.getIndex()));
        }
        return Unbound.of(
                failure, steps, failure instanceof MismatchedInputException mismatch ? mismatch.getTargetType() : null);
    }

    private static boolean isOrHolds(@Nullable JavaType wanted, @Nullable JavaType failed) {
        return wanted != null
                && failed != null
                && (wanted.hasRawClass(failed.getRawClass()) || isOrHolds(wanted.getContentType(), failed));
    }

    private synchronized ObjectMapper guarded() {
        if (guarded == null) {
            Jackson3Guards guards = new Jackson3Guards(true, mapper.isEnabled(EnumFeature.WRITE_ENUMS_USING_INDEX));
            guarded = mapper.rebuild()
                    .addModule(new SimpleModule("ky-all-guards").setDeserializerModifier(guards))
                    .build();
        }
        return guarded;
    }

    private ObjectWriter writer(Type type, Class<?> ofValue) {
        List<Type> key = Arrays.asList(type, ofValue);
        Optional<JavaType> root = rootTypes.get(key);
        if (root == null) {
            root = rootType(type, ofValue);
            rootTypes.put(key, root);
        }
        return root.map(mapper::writerFor).orElseGet(mapper::writer);
    }

    private Optional<JavaType> rootType(Type type, Class<?> ofValue) {
        SerializationContext context = serializationContext();
        JavaType declared = mapper.constructType(type);
        if (!Jackson3Member.isVague(declared, context)) {
            return Optional.of(Jackson3Member.filledInto(declared, context));
        }
        JavaType own = mapper.constructType(ofValue);
        JavaType filled = Jackson3Member.filledInto(own, context);
        // A writer for a type would cut each item down to the class that its list declares.
        return filled.equals(own) ? Optional.empty() : Optional.of(filled);
    }

    /** Not where annotations are switched off, nor with default typing, which gives every member an id already. */
    private boolean writesMembers() {
        Boolean known = writesMembers;
        if (known == null) {
            SerializationContext context = serializationContext();
            known = context.findTypeSerializer(mapper.constructType(Object.class)) == null
                    && context.findValueSerializer(Jackson3Member.class) instanceof Jackson3Member.Writer;
            writesMembers = known;
        }
        return known;
    }

    /** A mapper hands out a context only as that of a generator. */
    private SerializationContext serializationContext() {
        try (JsonGenerator generator = mapper.createGenerator(new StringWriter())) {
            return (SerializationContext) generator.objectWriteContext();
        }
    }
}
