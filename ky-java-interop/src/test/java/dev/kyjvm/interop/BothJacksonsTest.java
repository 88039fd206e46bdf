package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kyjvm.KyException;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.json.JsonCodec;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Jackson3Codec against JacksonCodec: the same JSON, the same values and the same errors. */
@NullUnmarked
class BothJacksonsTest {
    private static final Pattern SCALAR = Pattern.compile("(?<=[:\\[,])(\"[^\"]*\"|[-\\w.]+)(?=[,\\]}])");
    private static final List<String> WRONG_VALUES =
            List.of("null", "true", "1.5", "3000000000", "\"x\"", "[]", "{}", "[null]");

    enum Colour {
        DARK_RED;

        @Override
        public String toString() {
            return "dark red";
        }
    }

    record Scalars(
            String text,
            int small,
            long large,
            Double real,
            boolean flag,
            char letter,
            BigDecimal exact,
            Colour colour) {}

    record Times(Instant at, LocalDate day, OffsetDateTime local, Duration span, UUID id) {}

    @NullMarked
    @SuppressWarnings("ArrayRecordComponent") // It is compared by its JSON.
    record Holders(
            List<Integer> list,
            Map<String, Line> map,
            int[] array,
            Optional<Line> maybe,
            @Nullable String may,
            byte[] bytes) {}

    record Line(
            @JsonProperty("amount") @JsonAlias("n") int amount,
            @JsonProperty("unit_name") String unit) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Dog.class, name = "dog"),
        @JsonSubTypes.Type(value = Cat.class, name = "cat")
    })
    sealed interface Pet {}

    record Dog(int barks) implements Pet {}

    record Cat(boolean purrs) implements Pet {}

    record Home(Pet favourite, List<Pet> pets) {}

    record Id(@JsonValue String text) {
        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        static Id of(String text) {
            return new Id(text);
        }
    }

    @JsonIgnoreProperties("legacy")
    static class Annotated {
        public int zebra;

        @JsonFormat(pattern = "dd.MM.yyyy")
        public LocalDate day;

        @JsonSetter(nulls = Nulls.SKIP)
        public int kept = 4;

        @JsonInclude(JsonInclude.Include.NON_DEFAULT)
        public int count;

        public Id id;

        @JsonIgnore
        public String hidden;

        private final List<String> tags = new ArrayList<>();

        public List<String> getTags() {
            return tags;
        }
    }

    static class Hidden {
        int unseen;
    }

    interface Unbuildable {}

    static Stream<Arguments> samples() {
        return Stream.of(
                Arguments.of(
                        Scalars.class,
                        "{'text':'a','small':1,'large':2,'real':0.5,'flag':true,'letter':'z','exact':1.10,'colour':'DARK_RED'}"),
                Arguments.of(
                        Times.class,
                        "{'at':'1970-01-01T00:00:00Z','day':'2026-02-01','local':'2026-02-01T10:00:00+02:00','span':'PT1M','id':'"
                                + new UUID(1, 2) + "'}"),
                Arguments.of(
                        Holders.class,
                        "{'list':[1,2],'map':{'a':{'amount':1,'unit_name':'g'}},'array':[3],'maybe':{'amount':2,'unit_name':null},'may':null,'bytes':'AA=='}"),
                Arguments.of(Home.class, "{'favourite':{'kind':'dog','barks':1},'pets':[{'kind':'cat','purrs':true}]}"),
                Arguments.of(
                        Annotated.class, "{'zebra':1,'day':'01.02.2026','kept':5,'count':2,'id':'a','tags':['t']}"));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void whatIsReadIsWrittenBackUnchanged(Class<?> type, String sample) {
        String json = sample.replace('\'', '"');
        assertEquals(json, outcome(JacksonCodec.create(), type, json, true));
        assertEquals(json, outcome(Jackson3Codec.create(), type, json, true));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void everyWrongValueHasTheSameOutcome(Class<?> type, String sample) {
        String json = sample.replace('\'', '"');
        List<String> spoilt = new ArrayList<>(
                List.of("{}", "[]", "{\"other\":1," + json.substring(1), json + "x", json.substring(0, 9)));
        for (MatchResult value : SCALAR.matcher(json).results().toList()) {
            WRONG_VALUES.forEach(
                    wrong -> spoilt.add(json.substring(0, value.start()) + wrong + json.substring(value.end())));
        }
        List<String> differences = new ArrayList<>();
        int refused = 0;
        for (String reply : spoilt) {
            for (boolean strict : List.of(false, true)) {
                String expected = outcome(JacksonCodec.create(), type, reply, strict);
                String actual = outcome(Jackson3Codec.create(), type, reply, strict);
                refused += expected.startsWith("{") ? 0 : 1;
                if (!expected.equals(actual)) {
                    differences.add(reply + " gives " + actual + ", not " + expected);
                }
            }
        }
        assertEquals(List.of(), differences);
        assertTrue(refused > spoilt.size());
    }

    @Test
    void aClassThatCannotBeWrittenOrBuiltIsRefusedWithTheRemedy() {
        for (JsonCodec codec : List.of(JacksonCodec.create(), Jackson3Codec.create())) {
            Ky api = Ky.create(o -> o.codec(codec).engine(MockEngine.of(MockReply.json("{}"))));
            BlockingCall call = api.post("http://a/", o -> o.json(new Hidden())).blocking();
            assertTrue(assertThrows(IllegalArgumentException.class, call::send)
                    .getMessage()
                    .contains("a class with getters"));
            assertTrue(assertThrows(
                            IllegalArgumentException.class,
                            () -> api.get("http://a/").blocking().json(Unbuildable.class))
                    .getMessage()
                    .contains("@JsonCreator"));
        }
    }

    /** The value as the codec writes it again, or the error. */
    private static String outcome(JsonCodec codec, Class<?> type, String json, boolean strict) {
        MockEngine engine = MockEngine.of(MockReply.json(json));
        Ky api = Ky.create(o -> o.codec(codec).strict(strict).engine(engine));
        try {
            Object value = api.get("http://a/").blocking().json(type);
            api.post("http://a/", o -> o.json(value)).blocking().send();
            return new String(engine.requests().get(1).body().bytes(), StandardCharsets.UTF_8);
        } catch (KyException error) {
            return error.toString();
        }
    }
}
