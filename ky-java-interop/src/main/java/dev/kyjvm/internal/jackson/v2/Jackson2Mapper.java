package dev.kyjvm.internal.jackson.v2;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.kyjvm.internal.jackson.JacksonErrors;
import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.Place;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
            return (type == Object.class ? mapper.writer() : mapper.writerFor(mapper.constructType(type)))
                    .writeValueAsBytes(value);
        } catch (InvalidDefinitionException e) {
            throw JacksonErrors.unwritable(e.getOriginalMessage(), e);
        }
    }

    @Override
    public Binder binder(Type type) {
        ObjectReader reader =
                mapper.readerFor(mapper.constructType(type)).with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
        return (json, strict) -> {
            try {
                return (strict ? reader.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES) : reader)
                        .readValue(json);
            } catch (InvalidDefinitionException e) {
                throw JacksonErrors.unbuildable(e.getType(), e.getOriginalMessage(), e);
            } catch (IOException e) {
                throw JacksonErrors.unbound(
                        stepsTo(e), e instanceof MismatchedInputException mismatch ? mismatch.getTargetType() : null);
            }
        };
    }

    @Override
    public Place place(Type type) {
        return Jackson2Place.lookedUp(mapper, mapper.constructType(type), null);
    }

    @Override
    public boolean isLenient() {
        return LENIENT.stream().anyMatch(mapper::isEnabled)
                || mapper.getDeserializationConfig().getProblemHandlers() != null
                || Arrays.stream(JsonReadFeature.values())
                        .anyMatch(feature ->
                                feature.mappedFeature() != null && mapper.isEnabled(feature.mappedFeature()));
    }

    private static List<Object> stepsTo(IOException failure) {
        List<Object> steps = new ArrayList<>();
        if (failure instanceof JsonMappingException mapping) {
            mapping.getPath()
                    .forEach(step ->
                            steps.add(step.getFieldName() != null ? step.getFieldName() : (Object) step.getIndex()));
        }
        return steps;
    }
}
