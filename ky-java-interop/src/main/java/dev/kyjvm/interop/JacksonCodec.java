package dev.kyjvm.interop;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.jackson.MapperCodec;
import dev.kyjvm.internal.jackson.v2.Jackson2Mapper;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * JSON through Jackson 2. It is thread-safe. With no codec set, Java calls use {@link #create()} for every type that is
 * not marked for {@link Jackson3Codec}. To use your application's mapper instead:
 *
 * <pre>{@code
 * Ky api = Ky.create(o -> o.codec(JacksonCodec.of(objectMapper)));
 * }</pre>
 */
public final class JacksonCodec implements JsonCodec {
    // A method reference would load Jackson here.
    private static final JacksonCodec DEFAULT = new JacksonCodec(new MapperCodec(() -> Jackson2Mapper.withDefaults()));

    private final JsonCodec codec;

    private JacksonCodec(JsonCodec codec) {
        this.codec = codec;
    }

    /**
     * The shared default codec. It ignores unknown properties, and handles {@code Optional}. It reads and writes
     * {@code java.time} as ISO 8601.
     */
    public static JacksonCodec create() {
        return DEFAULT;
    }

    /**
     * Uses your mapper as it is configured. Keep the codec for many calls, since it caches what it learns of a type.
     */
    public static JacksonCodec of(ObjectMapper mapper) {
        return new JacksonCodec(new MapperCodec(() -> Jackson2Mapper.of(mapper)));
    }

    @Override
    public byte[] write(@Nullable Object value, TypeRef<?> type, Request request) throws IOException {
        return codec.write(value, type, request);
    }

    @Override
    public @Nullable Object read(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return codec.read(json, type, response);
    }

    @Override
    public @Nullable Object readStrictly(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return codec.readStrictly(json, type, response);
    }

    @Override
    public @Nullable Object readUnchecked(byte[] json, TypeRef<?> type, Response response) throws IOException {
        return codec.readUnchecked(json, type, response);
    }

    @Override
    public void checkReadable(TypeRef<?> type) {
        codec.checkReadable(type);
    }
}
