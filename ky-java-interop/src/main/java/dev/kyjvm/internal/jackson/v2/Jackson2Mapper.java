package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.kyjvm.internal.bridge.TypeReader;
import dev.kyjvm.internal.bridge.Unbound;
import dev.kyjvm.internal.jackson.JacksonErrors;
import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.Place;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** An ObjectMapper of Jackson 2. */
public final class Jackson2Mapper implements Mapper {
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
    private @Nullable GuardedMapper guarded;

    private volatile @Nullable Boolean writesMembers;

    private Jackson2Mapper(ObjectMapper mapper) {
        this.mapper = mapper;
    }

    public static Mapper of(ObjectMapper mapper) {
        return new Jackson2Mapper(mapper);
    }

    public static Mapper withDefaults() {
        return of(defaults().build());
    }

    /** The settings of {@code JacksonCodec.create()}. */
    public static JsonMapper.Builder defaults() {
        // maxResponseSize bounds strings already.
        return JsonMapper.builder(JsonFactory.builder()
                        .streamReadConstraints(StreamReadConstraints.builder()
                                .maxStringLength(Integer.MAX_VALUE)
                                .build())
                        .build())
                .addModule(new SimpleModule("ky-guards").setDeserializerModifier(new Jackson2Guards(false, false)))
                .withCoercionConfigDefaults(
                        rules -> rules.setCoercion(CoercionInputShape.EmptyString, CoercionAction.Fail))
                .addModules(new Jdk8Module(), new JavaTimeModule())
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
                .disable(SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS);
    }

    @Override
    public byte[] write(@Nullable Object value, Type type) throws IOException {
        try {
            if (value == null || !writesMembers()) {
                return (type == Object.class ? mapper.writer() : mapper.writerFor(mapper.constructType(type)))
                        .writeValueAsBytes(value);
            }
            Object declarable = Jackson2Member.asDeclarable(value);
            return writer(declarable == value ? type : Object.class, declarable.getClass())
                    .writeValueAsBytes(declarable);
        } catch (InvalidDefinitionException e) {
            throw JacksonErrors.unwritable(e.getOriginalMessage(), e);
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
            } catch (IOException e) {
                throw unbound(e);
            }
        };
    }

    @Override
    public Place place(Type type) {
        return Jackson2Place.lookedUp(guarded(), mapper.constructType(type), null);
    }

    @Override
    public boolean isLenient() {
        return LENIENT.stream().anyMatch(mapper::isEnabled)
                || mapper.getDeserializationConfig().getActiveView() != null
                || mapper.getDeserializationConfig().getProblemHandlers() != null
                || Arrays.stream(JsonReadFeature.values())
                        .anyMatch(feature ->
                                feature.mappedFeature() != null && mapper.isEnabled(feature.mappedFeature()));
    }

    @Override
    public boolean takesRepeatedKeys() {
        return !mapper.isEnabled(StreamReadFeature.STRICT_DUPLICATE_DETECTION);
    }

    static Unbound unbound(Exception failure) {
        List<Object> steps = new ArrayList<>();
        if (failure instanceof JsonMappingException mapping) {
            mapping.getPath()
                    .forEach(step ->
                            steps.add(step.getFieldName() != null ? step.getFieldName() : (Object) step.getIndex()));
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
        guarded = (guarded == null ? new GuardedMapper(mapper) : guarded).upToDate();
        return guarded;
    }

    private ObjectWriter writer(Type type, Class<?> ofValue) throws JsonMappingException {
        List<Type> key = Arrays.asList(type, ofValue);
        Optional<JavaType> root = rootTypes.get(key);
        if (root == null) {
            root = rootType(type, ofValue);
            rootTypes.put(key, root);
        }
        return root.map(mapper::writerFor).orElseGet(mapper::writer);
    }

    private Optional<JavaType> rootType(Type type, Class<?> ofValue) throws JsonMappingException {
        SerializerProvider context = mapper.getSerializerProviderInstance();
        JavaType declared = mapper.constructType(type);
        if (!Jackson2Member.isVague(declared, context)) {
            return Optional.of(Jackson2Member.filledInto(declared, context));
        }
        JavaType own = mapper.constructType(ofValue);
        JavaType filled = Jackson2Member.filledInto(own, context);
        // A writer for a type would cut each item down to the class that its list declares.
        return filled.equals(own) ? Optional.empty() : Optional.of(filled);
    }

    /** Not where annotations are switched off, nor with default typing, which gives every member an id already. */
    private boolean writesMembers() throws JsonMappingException {
        Boolean known = writesMembers;
        if (known == null) {
            SerializerProvider context = mapper.getSerializerProviderInstance();
            known = context.findTypeSerializer(mapper.constructType(Object.class)) == null
                    && context.findValueSerializer(Jackson2Member.class) instanceof Jackson2Member.Writer;
            writesMembers = known;
        }
        return known;
    }
}
