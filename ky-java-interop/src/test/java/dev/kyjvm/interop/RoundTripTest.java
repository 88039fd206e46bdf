package dev.kyjvm.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Named.named;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.impl.LaissezFaireSubTypeValidator;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.kyjvm.ValidationException;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever a codec writes, the check lets it be read back to the value that the codec alone gives. */
@NullUnmarked
class RoundTripTest {
    private static final int VALUES_PER_TYPE = 20;
    private static final Request REQUEST = Request.of("GET", "http://a/");

    static Stream<Named<JsonCodec>> codecs() {
        return Stream.of(
                named("the default 2", JacksonCodec.create()),
                named("the default 3", Jackson3Codec.create()),
                named("a plain 2", two(mapper -> {})),
                named("a plain 3", three(mapper -> {})),
                named("numbers as strings", two(mapper -> mapper.enable(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS))),
                named(
                        "longs as strings",
                        two(mapper -> mapper.addModule(new SimpleModule()
                                .addSerializer(long.class, ToStringSerializer.instance)
                                .addSerializer(Long.class, ToStringSerializer.instance)))),
                named("snake case", two(mapper -> mapper.propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE))),
                named(
                        "no defaults",
                        two(mapper -> mapper.defaultPropertyInclusion(JsonInclude.Value.construct(
                                JsonInclude.Include.NON_DEFAULT, JsonInclude.Include.ALWAYS)))),
                named("positions in 2", two(mapper -> mapper.enable(SerializationFeature.WRITE_ENUMS_USING_INDEX))),
                named(
                        "positions in 3",
                        three(mapper -> mapper.enable(tools.jackson.databind.cfg.EnumFeature.WRITE_ENUMS_USING_INDEX))),
                named(
                        "default typing",
                        two(mapper -> mapper.activateDefaultTyping(LaissezFaireSubTypeValidator.instance))));
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void whatIsWrittenIsReadBack(JsonCodec codec) throws Exception {
        RandomValues values = new RandomValues(13);
        List<String> differences = new ArrayList<>();
        int compared = 0;
        for (Type type : Corpus.types()) {
            TypeRef<Object> ref = new TypeRef<>(type) {};
            for (int i = 0; i < VALUES_PER_TYPE; i++) {
                byte[] json;
                String expected;
                try {
                    json = codec.write(values.of(type), ref, REQUEST);
                    expected = written(codec, codec.readUnchecked(json, ref, Response.of(REQUEST, 200)), ref);
                } catch (IOException | IllegalArgumentException beyondTheCodec) {
                    continue;
                }
                compared++;
                String actual = readBack(codec, json, ref);
                if (!actual.equals(expected)) {
                    differences.add(ref + " " + new String(json, UTF_8) + " gives " + actual);
                    break;
                }
            }
        }
        assertEquals(List.of(), differences);
        assertTrue(compared > 0.75 * VALUES_PER_TYPE * Corpus.types().size(), "only " + compared + " were compared");
    }

    private static String readBack(JsonCodec codec, byte[] json, TypeRef<Object> type) throws IOException {
        MockEngine engine = MockEngine.of(MockReply.json(new String(json, UTF_8)));
        try {
            return written(
                    codec,
                    Ky.create(o -> o.codec(codec).engine(engine))
                            .get("http://a/")
                            .blocking()
                            .json(type),
                    type);
        } catch (ValidationException refusal) {
            return refusal.violations().toString();
        }
    }

    private static String written(JsonCodec codec, Object value, TypeRef<?> type) throws IOException {
        return new String(codec.write(value, type, REQUEST), UTF_8);
    }

    private static JsonCodec two(Consumer<JsonMapper.Builder> settings) {
        JsonMapper.Builder mapper = JsonMapper.builder().addModules(new Jdk8Module(), new JavaTimeModule());
        settings.accept(mapper);
        return JacksonCodec.of(mapper.build());
    }

    private static JsonCodec three(Consumer<tools.jackson.databind.json.JsonMapper.Builder> settings) {
        var mapper = tools.jackson.databind.json.JsonMapper.builder();
        settings.accept(mapper);
        return Jackson3Codec.of(mapper.build());
    }
}
