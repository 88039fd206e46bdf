package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.type.LogicalType;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.kyjvm.ValidationException;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.Violation;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Replies that are right for their type as the codec defines it, though the codec would not write them so. */
@NullUnmarked
@SuppressWarnings("serial")
class ValidRepliesTest {
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "object", defaultImpl = Reference.class)
    @JsonSubTypes(@JsonSubTypes.Type(value = Expanded.class, name = "customer"))
    interface Customer {}

    record Expanded(int id) implements Customer {}

    record Reference(String id) implements Customer {
        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        Reference {}
    }

    static class Tags extends ArrayList<String> {
        @JsonCreator
        static Tags of(String commaSeparated) {
            Tags tags = new Tags();
            Collections.addAll(tags, commaSeparated.split(",", -1));
            return tags;
        }
    }

    @JsonIgnoreProperties("base")
    static class Rates extends HashMap<String, Double> {}

    static class Settings {
        public int retries = 3;
        public int port;
    }

    static class Prefixed {
        @JsonProperty("pId")
        private long pId;

        @JsonProperty("user_count")
        private int mCount;

        @JsonMerge
        public Settings merged = new Settings();

        public long getPId() {
            return pId;
        }

        public void setPId(long id) {
            pId = id;
        }

        public int getCount() {
            return mCount;
        }

        public void setCount(int count) {
            mCount = count;
        }
    }

    record Item(long id, String name, Settings settings) {}

    @ParameterizedTest
    @EnumSource
    void aRenamedFlagIsSetByEitherName(Codec codec) {
        assertTrue(codec.read(Corpus.Flags.class, "{'is_active':true}").isActive());
    }

    @ParameterizedTest
    @EnumSource
    void aFieldAndItsSetterAreOneProperty(Codec codec) {
        Prefixed read = codec.read(Prefixed.class, "{'pId':1,'user_count':2,'merged':{'retries':4}}");
        assertEquals(List.of(1L, 2, 4), List.of(read.getPId(), read.getCount(), read.merged.retries));
    }

    @ParameterizedTest
    @EnumSource
    void strictKnowsAPropertyWhoseTypeIdStandsBesideIt(Codec codec) {
        BlockingCall call = Codec.answering(codec.codec, "{'sort':'cat','pet':{}}", o -> o.strict(true));
        assertEquals(new Corpus.Cat(), call.json(Corpus.External.class).pet);
    }

    @Test
    void aRenamedFlagIsStillRequired() {
        assertTrue(Codec.DEFAULT_2.read(Corpus.Flags.class, "{'active':true}").isActive());
        assertEquals(List.of("$.is_active"), Codec.DEFAULT_2.refusal(Corpus.Flags.class, "{}"));
    }

    @ParameterizedTest
    @EnumSource
    void anIdStandsForItsObject(Codec codec) {
        assertEquals(
                List.of(new Reference("cus_1"), new Expanded(2)),
                List.of(codec.read(Customer[].class, "['cus_1',{'object':'customer','id':2}]")));
    }

    @ParameterizedTest
    @EnumSource(names = {"DEFAULT_2", "DEFAULT_3", "OWN_2", "OWN_3"})
    void collectionsKeepTheirCreatorsAndIgnoredKeys(Codec codec) {
        assertEquals(List.of("a", "b"), codec.read(Tags.class, "'a,b'"));
        assertEquals(Map.of("USD", 1.1), codec.read(Rates.class, "{'base':'EUR','USD':1.1}"));
    }

    @ParameterizedTest
    @EnumSource(names = {"DEFAULT_2", "DEFAULT_3", "OWN_2", "OWN_3"})
    void aValueThatTheClassSuppliesIsNotMissing(Codec codec) {
        assertEquals(3, codec.read(Settings.class, "{'port':1}").retries);
        assertEquals(
                List.of(), codec.read(Corpus.Normalised.class, "{'items':null}").items());
        assertEquals(List.of("$.retries", "$.port"), codec.refusal(Settings.class, "{'retries':null}"));
    }

    @ParameterizedTest
    @EnumSource(names = {"DEFAULT_2", "DEFAULT_3", "OWN_2", "OWN_3"})
    void notANumberIsTakenAndOtherStringsAreNot(Codec codec) {
        assertEquals(Double.NaN, codec.read(double[].class, "['NaN']")[0]);
        assertEquals(List.of("$[1]"), codec.refusal(double[].class, "['-Infinity','1.5']"));
    }

    @Test
    void aMappersOwnCoercionsCountAndNoOthers() {
        ObjectMapper two = new ObjectMapper() {};
        two.coercionConfigFor(LogicalType.Integer).setCoercion(CoercionInputShape.String, CoercionAction.TryConvert);
        two.coercionConfigFor(Settings.class).setCoercion(CoercionInputShape.EmptyString, CoercionAction.AsNull);
        var three = tools.jackson.databind.json.JsonMapper.builder()
                .withCoercionConfig(
                        tools.jackson.databind.type.LogicalType.Integer,
                        rules -> rules.setCoercion(
                                tools.jackson.databind.cfg.CoercionInputShape.String,
                                tools.jackson.databind.cfg.CoercionAction.TryConvert))
                .withCoercionConfig(
                        Settings.class,
                        rules -> rules.setCoercion(
                                tools.jackson.databind.cfg.CoercionInputShape.EmptyString,
                                tools.jackson.databind.cfg.CoercionAction.AsNull))
                .build();
        for (JsonCodec codec : List.of(JacksonCodec.of(two), Jackson3Codec.of(three))) {
            assertEquals(
                    new Item(12, "a", null),
                    Codec.answering(codec, "{'id':'12','name':'a','settings':''}", o -> {})
                            .json(Item.class));
            BlockingCall wrong = Codec.answering(codec, "{'id':1.5,'name':5}", o -> {});
            assertEquals(
                    List.of(
                            Violation.of("$.id", "a 64-bit integer", new BigDecimal("1.5")),
                            Violation.of("$.name", "a string", 5)),
                    assertThrows(ValidationException.class, () -> wrong.json(Item.class))
                            .violations());
        }
    }

    @Test
    void whatIsAddedToAMapperAfterItsFirstUseCounts() {
        @SuppressWarnings({"UnusedVariable", "EffectivelyPrivate"}) // Only its annotation counts.
        abstract class Renamed {
            @JsonProperty("p")
            public int port;
        }
        ObjectMapper mapper = new ObjectMapper();
        JsonCodec codec = JacksonCodec.of(mapper);
        assertEquals(1, Codec.answering(codec, "1", o -> {}).json(Integer.class));
        mapper.addMixIn(Settings.class, Renamed.class).registerModule(new JavaTimeModule());
        assertEquals(8, Codec.answering(codec, "{'p':8}", o -> {}).json(Settings.class).port);
        assertEquals(Instant.EPOCH, Codec.answering(codec, "0", o -> {}).json(Instant.class));
    }
}
