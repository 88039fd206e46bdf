package dev.kyjvm.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.kyjvm.Options;
import dev.kyjvm.ValidationException;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.Violation;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.NullUnmarked;

/** Each Jackson with our settings, with its own, and with a lenient mapper, whose replies the check does not see first. */
@NullUnmarked
@SuppressWarnings("ImmutableEnumChecker") // A codec is thread-safe.
enum Codec {
    DEFAULT_2(JacksonCodec.create()),
    DEFAULT_3(Jackson3Codec.create()),
    OWN_2(JacksonCodec.of(new ObjectMapper().registerModules(new Jdk8Module(), new JavaTimeModule()))),
    OWN_3(Jackson3Codec.of(new tools.jackson.databind.ObjectMapper())),
    LENIENT_2(JacksonCodec.of(new ObjectMapper()
            .registerModules(new Jdk8Module(), new JavaTimeModule())
            .enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY))),
    LENIENT_3(Jackson3Codec.of(tools.jackson.databind.json.JsonMapper.builder()
            .enable(tools.jackson.databind.DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
            .build()));

    final JsonCodec codec;

    Codec(JsonCodec codec) {
        this.codec = codec;
    }

    <T> T read(Class<T> type, String json) {
        return answering(codec, json, o -> {}).json(type);
    }

    /** The paths of the violations for which the reply is refused. */
    List<String> refusal(Class<?> type, String json) {
        return assertThrows(ValidationException.class, () -> read(type, json)).violations().stream()
                .map(Violation::path)
                .toList();
    }

    /** The body that these options send, with single quotes. */
    String sent(Consumer<Options.Builder> options) {
        MockEngine engine = MockEngine.of(MockReply.json("{}"));
        Ky.create(o -> o.codec(codec).engine(engine))
                .post("http://a/", options)
                .blocking()
                .send();
        return new String(engine.requests().get(0).body().bytes(), UTF_8).replace('"', '\'');
    }

    /** The JSON has single quotes. */
    static BlockingCall answering(JsonCodec codec, String json, Consumer<Options.Builder> options) {
        return Ky.create(o -> o.codec(codec).engine(MockEngine.of(MockReply.json(json.replace('\'', '"')))))
                .get("http://a/", options)
                .blocking();
    }
}
