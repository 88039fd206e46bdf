package dev.kyjvm.interop;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** JSON through Jackson, the default for Java calls. */
public final class JacksonCodec implements JsonCodec {
    private static final JacksonCodec DEFAULT = new JacksonCodec(() -> DefaultMapper.INSTANCE);

    private final Supplier<ObjectMapper> mapper;
    private final Map<Type, JacksonReader> readers = new ConcurrentHashMap<>();

    private JacksonCodec(Supplier<ObjectMapper> mapper) {
        this.mapper = mapper;
    }

    /** Ignores unknown properties, and handles {@code Optional} and {@code java.time}, the latter as ISO 8601. */
    public static JacksonCodec create() {
        return DEFAULT;
    }

    /** Uses your mapper as it is configured. Keep the codec, as it remembers what it has learnt of each type. */
    public static JacksonCodec of(ObjectMapper mapper) {
        return new JacksonCodec(() -> mapper);
    }

    @Override
    public byte[] write(@Nullable Object value, TypeRef<?> type, Request request) throws IOException {
        ObjectMapper json = mapper.get();
        try {
            return (type.type() == Object.class ? json.writer() : json.writerFor(json.constructType(type.type())))
                    .writeValueAsBytes(value);
        } catch (InvalidDefinitionException e) {
            throw new IOException("use a record, or a class with getters. " + e.getOriginalMessage(), e);
        }
    }

    @Override
    public @Nullable Object read(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return reader(type).read(json, false);
    }

    @Override
    public @Nullable Object readStrictly(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return reader(type).read(json, true);
    }

    private JacksonReader reader(TypeRef<?> type) {
        return readers.computeIfAbsent(type.type(), key -> new JacksonReader(mapper.get(), key));
    }

    /** A holder, so that a program that reads no JSON does not load Jackson. */
    private static final class DefaultMapper {
        // maxResponseSize bounds strings already.
        static final ObjectMapper INSTANCE = JsonMapper.builder(JsonFactory.builder()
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
                .disable(SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
                .build();
    }
}
