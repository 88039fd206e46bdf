package dev.kyjvm.internal.jackson.v3;

import dev.kyjvm.internal.jackson.JacksonErrors;
import dev.kyjvm.internal.jackson.Mapper;
import dev.kyjvm.internal.jackson.Place;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.json.JsonMapper;

/** An ObjectMapper of Jackson 3. */
public final class Jackson3Mapper implements Mapper {
    private static final List<DeserializationFeature> LENIENT = Arrays.asList(
            DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY,
            DeserializationFeature.UNWRAP_SINGLE_VALUE_ARRAYS,
            DeserializationFeature.UNWRAP_ROOT_VALUE,
            DeserializationFeature.ACCEPT_EMPTY_STRING_AS_NULL_OBJECT,
            DeserializationFeature.ACCEPT_EMPTY_ARRAY_AS_NULL_OBJECT);

    private final ObjectMapper mapper;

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
            return (type == Object.class ? mapper.writer() : mapper.writerFor(mapper.constructType(type)))
                    .writeValueAsBytes(value);
        } catch (InvalidDefinitionException e) {
            throw JacksonErrors.unwritable(e.getOriginalMessage(), e);
        } catch (JacksonException e) {
            throw new IOException(e.getMessage(), e);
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
            } catch (JacksonException e) {
                throw JacksonErrors.unbound(
                        stepsTo(e), e instanceof MismatchedInputException mismatch ? mismatch.getTargetType() : null);
            }
        };
    }

    @Override
    public Place place(Type type) {
        return Jackson3Place.lookedUp(mapper, mapper.constructType(type), null);
    }

    @Override
    public boolean isLenient() {
        DeserializationConfig config = mapper.deserializationConfig();
        return LENIENT.stream().anyMatch(mapper::isEnabled)
                || config.getProblemHandlers() != null
                || Arrays.stream(JsonReadFeature.values()).anyMatch(config::hasFormatFeature);
    }

    private static List<Object> stepsTo(JacksonException failure) {
        List<Object> steps = new ArrayList<>();
        failure.getPath()
                .forEach(step ->
                        steps.add(step.getPropertyName() != null ? step.getPropertyName() : (Object) step.getIndex()));
        return steps;
    }
}
