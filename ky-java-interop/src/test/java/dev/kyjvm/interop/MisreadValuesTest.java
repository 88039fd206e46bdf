package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.kyjvm.DecodeException;
import dev.kyjvm.ValidationException;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonDocument;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Date;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Replies that Jackson alone would read to a wrong value. */
@NullUnmarked
class MisreadValuesTest {
    enum Status {
        @JsonProperty("1")
        NEW,
        @JsonProperty("5")
        PAID,
        @JsonProperty("9")
        @JsonEnumDefaultValue
        OTHER
    }

    enum Size {
        SMALL,
        LARGE;

        @JsonValue
        String label() {
            return "size " + name();
        }
    }

    record Tolerant(
            @JsonFormat(with = JsonFormat.Feature.READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE)
            Status status) {}

    record When(Instant at, OffsetDateTime local, LocalDate day, Date old) {}

    static class Nested {
        @JsonUnwrapped
        public Stamp stamp;
    }

    static class Stamp {
        public Instant at;
        public EnumSet<Status> states;
    }

    @SuppressWarnings("UnusedVariable") // As a class for Gson has it.
    static class Hidden {
        private String name;
    }

    record Owner(Hidden hidden, Runnable task) {}

    record User(long id, String name) {}

    static class Tagged {
        @JsonMerge
        public List<String> tags = new ArrayList<>();
    }

    @ParameterizedTest
    @EnumSource
    void digitsAreNeverAPosition(Codec codec) {
        assertEquals(Status.NEW, codec.read(Status.class, "'1'"));
        assertEquals(List.of("$[0]", "$[1]", "$[2]"), codec.refusal(Status[].class, "['2',' 0',2,'5']"));
        assertEquals(List.of("$[0]", "$[1]"), codec.refusal(Size[].class, "[1,'1']"));
        assertEquals(1, codec.refusal(Nested.class, "{'states':['0']}").size());
        assertEquals(Status.OTHER, codec.read(Tolerant.class, "{'status':'0'}").status());
    }

    @ParameterizedTest
    @EnumSource
    void aNumberInTheWrongUnitIsAViolationWithTheRemedy(Codec codec) {
        When right = codec.read(When.class, "{'at':1709547330,'local':1709547330.5,'day':19786,'old':1709547330000}");
        assertEquals(Instant.parse("2024-03-04T10:15:30Z"), right.at());
        assertEquals(LocalDate.of(2024, 3, 4), right.day());
        assertEquals(
                List.of("$.at", "$.local", "$.day", "$.old"),
                codec.refusal(
                        When.class, "{'at':'1709547330000','local':-1.7e12,'day':1709547330,'old':1709547330000000}"));
        for (String far : List.of("253402300800", "1709547330000", "1709547330000000000", "1e400")) {
            for (Class<?> type : List.of(When.class, Nested.class)) {
                String message = assertThrows(ValidationException.class, () -> codec.read(type, "{'at':" + far + "}"))
                        .getMessage();
                assertTrue(message.contains("for milliseconds, read a long"), message);
            }
        }
        assertEquals(Instant.parse("+10000-01-01T00:00:00Z"), codec.read(Instant.class, "'+10000-01-01T00:00:00Z'"));
    }

    @Test
    void aMapperThatReadsMillisecondsGetsThem() {
        ObjectMapper mapper = new ObjectMapper()
                .registerModule(new JavaTimeModule())
                .disable(DeserializationFeature.READ_DATE_TIMESTAMPS_AS_NANOSECONDS);
        assertEquals(
                Instant.parse("2024-03-04T10:15:30Z"),
                Codec.answering(JacksonCodec.of(mapper), "1709547330000", o -> {})
                        .json(Instant.class));
    }

    @ParameterizedTest
    @EnumSource
    void aClassThatWouldStayEmptyIsRefused(Codec codec) {
        String reason = "its fields have no accessors";
        assertTrue(assertThrows(IllegalArgumentException.class, () -> codec.read(Hidden.class, "{'name':'Ann'}"))
                .getMessage()
                .contains(reason));
        assertThrows(IllegalArgumentException.class, () -> codec.read(Hidden[].class, "[{'name':'Ann'}]"));
        assertNull(codec.read(Owner.class, "{}").hidden());
        assertTrue(assertThrows(DecodeException.class, () -> codec.read(Owner.class, "{'hidden':{'name':'Ann'}}"))
                .getMessage()
                .contains(reason));
    }

    @ParameterizedTest
    @EnumSource
    void aPropertyThatCannotBeBuiltFailsOnlyItsReplyAndQuotesNothing(Codec codec) {
        Throwable error = assertThrows(DecodeException.class, () -> codec.read(Owner.class, "{'task':'hunter2'}"));
        for (; error != null; error = error.getCause()) {
            assertFalse(error.getMessage().contains("hunter2"), error.getMessage());
        }
    }

    @Test
    void aClassWithoutStateTakesAnyObject() {
        assertEquals(new Corpus.Empty(), Codec.DEFAULT_2.read(Corpus.Empty.class, "{'a':1}"));
    }

    @ParameterizedTest
    @EnumSource
    void aRepeatedKeyTakesItsLastValue(Codec codec) {
        assertEquals(new User(1, "b"), codec.read(User.class, "{'id':1,'name':'a','name':'b'}"));
        assertEquals(new User(2, "a"), codec.read(User.class, "{'id':[],'name':'a','\\u0069d':{},'id':2}"));
        assertEquals(List.of("$.id"), codec.refusal(User.class, "{'id':1,'name':'a','id':'x'}"));
    }

    @ParameterizedTest
    @EnumSource
    void aRepeatedKeyReplacesAListOrASubtype(Codec codec) {
        assertEquals(List.of("b"), codec.read(Tagged.class, "{'tags':['a'],'tags':['b']}").tags);
        assertEquals(
                new Corpus.Dog(1, Optional.empty()),
                codec.read(Corpus.Pet.class, "{'kind':'cat','weight':1,'friend':null,'kind':'dog'}"));
    }

    @Test
    void aRepeatedKeyInADocumentAndUnderAStrictMapper() {
        assertEquals(2, JsonDocument.of("{\"a\":1,\"b\":0,\"a\":2}").get("a").value());
        JsonCodec refusing = JacksonCodec.of(JsonMapper.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build());
        BlockingCall call = Codec.answering(refusing, "{'id':1,'id':2}", o -> {});
        assertThrows(ValidationException.class, () -> call.json(User.class));
    }
}
