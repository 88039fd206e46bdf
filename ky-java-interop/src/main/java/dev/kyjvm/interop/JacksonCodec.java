package dev.kyjvm.interop;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonPathException;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** JSON through Jackson, the default for Java calls. */
public final class JacksonCodec implements JsonCodec {
    private static final JacksonCodec DEFAULT = new JacksonCodec(() -> DefaultMapper.INSTANCE);

    private final Supplier<ObjectMapper> mapper;

    private JacksonCodec(Supplier<ObjectMapper> mapper) {
        this.mapper = mapper;
    }

    /** Ignores unknown properties, and handles {@code Optional} and {@code java.time}, the latter as ISO 8601. */
    public static JacksonCodec create() {
        return DEFAULT;
    }

    /** Uses your mapper as it is configured. */
    public static JacksonCodec of(ObjectMapper mapper) {
        return new JacksonCodec(() -> mapper);
    }

    @Override
    public byte[] write(@Nullable Object value, TypeRef<?> type, Request request) throws IOException {
        ObjectMapper json = mapper.get();
        return (type.type() == Object.class ? json.writer() : json.writerFor(json.constructType(type.type())))
                .writeValueAsBytes(value);
    }

    @Override
    public @Nullable Object read(byte[] body, TypeRef<?> type, Response response) throws IOException {
        ObjectMapper json = mapper.get();
        try {
            return json.readerFor(json.constructType(type.type()))
                    .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readValue(body);
        } catch (InvalidDefinitionException e) {
            throw new IllegalArgumentException("Jackson cannot build " + type + ": " + e.getOriginalMessage(), e);
        } catch (JsonProcessingException e) {
            throw new JsonPathException(path(e), describe(e));
        }
    }

    /** Jackson's own message quotes the body, which may hold a token. */
    private static String describe(JsonProcessingException failure) {
        return failure instanceof MismatchedInputException mismatch && mismatch.getTargetType() != null
                ? "the JSON does not fit " + mismatch.getTargetType().getSimpleName()
                : "the JSON is malformed or does not fit (" + failure.getClass().getSimpleName() + ")";
    }

    private static String path(JsonProcessingException failure) {
        StringBuilder path = new StringBuilder();
        if (failure instanceof JsonMappingException mapping) {
            mapping.getPath().forEach(step -> path.append(step(step.getFieldName(), step.getIndex())));
        } else if (failure.getProcessor() instanceof JsonParser parser) {
            for (JsonStreamContext at = parser.getParsingContext(); at != null; at = at.getParent()) {
                path.insert(0, step(at.getCurrentName(), at.inArray() ? at.getCurrentIndex() : -1));
            }
        }
        return "$" + path;
    }

    private static String step(@Nullable String name, int index) {
        if (name != null) {
            return "." + name;
        }
        return index < 0 ? "" : "[" + index + "]";
    }

    /** A holder, so that a program that reads no JSON does not load Jackson. */
    private static final class DefaultMapper {
        // maxResponseSize bounds strings already.
        static final ObjectMapper INSTANCE = JsonMapper.builder(JsonFactory.builder()
                        .streamReadConstraints(StreamReadConstraints.builder()
                                .maxStringLength(Integer.MAX_VALUE)
                                .build())
                        .build())
                .addModules(new Jdk8Module(), new JavaTimeModule())
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
                .disable(SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
                .build();
    }
}
