package dev.kyjvm.interop;

import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.internal.bridge.Dependencies;
import dev.kyjvm.internal.jackson.MapperCodec;
import dev.kyjvm.internal.jackson.v3.Jackson3Mapper;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ObjectMapper;

/**
 * JSON through Jackson 3, with the same type check and errors as {@link JacksonCodec}. It needs {@code
 * tools.jackson.core:jackson-databind}, and is thread-safe.
 *
 * <p>With no codec set, Java calls use {@link #create()} for a type that bears one of Jackson 3's own annotations,
 * holds such a type, or is its {@code JsonNode}. Set it as the codec to use it for every type:
 *
 * <pre>{@code
 * Ky api = Ky.create(o -> o.codec(Jackson3Codec.of(jsonMapper)));
 * }</pre>
 */
public final class Jackson3Codec implements JsonCodec {
    // A method reference would load Jackson here.
    private static final Jackson3Codec DEFAULT =
            new Jackson3Codec(new MapperCodec(() -> Jackson3Mapper.withDefaults()));

    private final JsonCodec codec;

    private Jackson3Codec(JsonCodec codec) {
        this.codec = codec;
    }

    /**
     * Gives the JSON that {@link JacksonCodec#create()} gives: unknown properties are ignored, properties keep their
     * order, enums go by their names, and {@code java.time} is ISO 8601.
     *
     * @throws IllegalStateException if the program lacks Jackson 3
     */
    public static Jackson3Codec create() {
        Dependencies.require(
                "tools.jackson.databind.ObjectMapper", "Jackson3Codec", "tools.jackson.core:jackson-databind");
        return DEFAULT;
    }

    /**
     * Uses your mapper as it is configured. Keep the codec for many calls, since it caches what it learns of a type.
     */
    public static Jackson3Codec of(ObjectMapper mapper) {
        return new Jackson3Codec(new MapperCodec(() -> Jackson3Mapper.of(mapper)));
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
