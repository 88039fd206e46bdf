package dev.kyjvm.interop;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import dev.kyjvm.internal.bridge.Shape;
import dev.kyjvm.internal.bridge.ShapeCheck;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks and binds one type. */
final class JacksonReader {
    private static final List<DeserializationFeature> LENIENT = Arrays.asList(
            DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY,
            DeserializationFeature.UNWRAP_SINGLE_VALUE_ARRAYS,
            DeserializationFeature.UNWRAP_ROOT_VALUE,
            DeserializationFeature.ACCEPT_EMPTY_STRING_AS_NULL_OBJECT,
            DeserializationFeature.ACCEPT_EMPTY_ARRAY_AS_NULL_OBJECT);

    private final ObjectReader reader;
    private final Shape.Slot slot;
    private final boolean lenient;

    JacksonReader(ObjectMapper mapper, Type type) {
        JavaType javaType = mapper.constructType(type);
        reader = mapper.readerFor(javaType).with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
        slot = new JacksonShapes(mapper).slot(javaType);
        lenient = LENIENT.stream().anyMatch(mapper::isEnabled)
                || mapper.getDeserializationConfig().getProblemHandlers() != null
                || Arrays.stream(JsonReadFeature.values())
                        .anyMatch(feature ->
                                feature.mappedFeature() != null && mapper.isEnabled(feature.mappedFeature()));
    }

    @Nullable
    Object read(byte[] json, boolean strict) throws IOException {
        return ShapeCheck.read(json, slot, strict, lenient, () -> bind(json, strict));
    }

    private @Nullable Object bind(byte[] json, boolean strict) throws ShapeCheck.Unbound {
        try {
            return (strict ? reader.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES) : reader).readValue(json);
        } catch (InvalidDefinitionException e) {
            throw new IllegalArgumentException(
                    "Jackson cannot build " + e.getType()
                            + ": use a record, or add a default or @JsonCreator constructor. " + e.getOriginalMessage(),
                    e);
        } catch (IOException e) {
            // Jackson's own message quotes the body, which may hold a token.
            List<Object> steps = new ArrayList<>();
            if (e instanceof JsonMappingException mapping) {
                mapping.getPath()
                        .forEach(step -> steps.add(
                                step.getFieldName() != null ? step.getFieldName() : (Object) step.getIndex()));
            }
            Class<?> target = e instanceof MismatchedInputException mismatch ? mismatch.getTargetType() : null;
            throw new ShapeCheck.Unbound(
                    steps, target == null ? "a value that its type accepts" : "a valid " + target.getSimpleName());
        }
    }
}
