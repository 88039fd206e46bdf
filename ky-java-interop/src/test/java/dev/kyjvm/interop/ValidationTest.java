package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.kyjvm.Options;
import dev.kyjvm.ValidationException;
import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.JsonDocument;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.Validation;
import dev.kyjvm.json.Validator;
import dev.kyjvm.json.Violation;
import dev.kyjvm.plugin.validation.BeanValidation;
import dev.kyjvm.plugin.validation.JsonSchema;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

@NullUnmarked
class ValidationTest {
    record Loose(String any, @NonNull String must, List<@NonNull String> tags, long count) {}

    @NullMarked
    record Marked(String must, @Nullable String may, Optional<Integer> maybe, JsonNode tree) {}

    record Id(String text) {
        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        static Id of(String text) {
            return new Id(text);
        }
    }

    enum Level {
        LOW;

        @JsonValue
        int number() {
            return 7;
        }
    }

    @JsonIgnoreProperties("legacy")
    static class Annotated {
        @JsonAlias("n")
        public int number;

        @JsonFormat(shape = JsonFormat.Shape.STRING)
        public Long big;

        @JsonFormat(pattern = "dd.MM.yyyy")
        public LocalDate day;

        public Id id;
        public Level level;
        public byte[] bytes;
    }

    static class Flat {
        public int own;

        @JsonUnwrapped
        public Line line;
    }

    static class Line {
        @Min(1)
        public int amount;
    }

    record Order(@Size(min = 9) String code, List<@Valid Line> lines) {}

    record Positive(int value) {
        Positive {
            if (value < 0) {
                throw new IllegalArgumentException("hunter2");
            }
        }
    }

    @Test
    void primitivesAndWhatIsMarkedNonNullAreRequired() {
        assertEquals(List.of("$.tags[1]", "$.must", "$.count"), paths(Loose.class, "{'any':null,'tags':['a',null]}"));
        assertEquals(List.of("$.must"), paths(Marked.class, "{'must':null,'maybe':null,'tree':null}"));
        assertEquals(List.of("$.maybe"), paths(Marked.class, "{'must':'','maybe':'5'}"));
    }

    @Test
    void jacksonsAnnotationsAreNoViolations() {
        assertEquals(
                List.of(),
                paths(
                        Annotated.class,
                        "{'n':1,'big':'12','day':'01.02.2026','id':'a','level':7,'bytes':'AA==','legacy':0}"));
        assertEquals(List.of(), paths(Flat.class, "{'own':1,'amount':2}"));
        assertEquals(
                List.of("$.n", "$.day", "$.level", "$.other"),
                paths(Annotated.class, "{'n':'1','day':'2026-02-01','level':8,'other':0}"));
    }

    @JsonFormat(shape = JsonFormat.Shape.NUMBER)
    enum Rank {
        A,
        B
    }

    @NullMarked
    record Idioms(
            Rank rank,

            @JsonSerialize(using = ToStringSerializer.class) long id,

            @JsonInclude(JsonInclude.Include.NON_DEFAULT) int count,

            UUID key) {}

    record Open(@JsonAnySetter Map<String, Object> rest) {}

    static class Named {
        public int age;

        @NotNull(groups = Named.class)
        public String password;

        public Named() {}

        public Named(String name) {}
    }

    @Test
    void commonIdiomsAreCheckedAsTheyAreMeant() {
        assertEquals(List.of(), paths(Idioms.class, "{'rank':1,'id':'12','key':'" + new UUID(1, 2) + "'}"));
        assertEquals(List.of("$.key"), paths(Idioms.class, "{'rank':1,'id':12,'key':''}"));
        assertEquals(List.of("$[1].age"), paths(Named[].class, "['ada',{'age':'7'}]"));
    }

    @Test
    void aRecordMayCollectOtherNames() {
        assumeTrue(new ObjectMapper().version().getMinorVersion() >= 18, "Jackson reads such a record from 2.18 on");
        assertEquals(List.of(), paths(Open.class, "{'more':1}"));
    }

    @Test
    void aConstructorsRefusalHasItsPathAndNoneOfItsText() {
        ValidationException error = assertThrows(
                ValidationException.class, () -> call("[{'value':-1}]", o -> {}).json(Positive[].class));
        assertEquals(Map.of("value", -1), error.violations().get(0).value());
        assertFalse(error.getMessage().contains("hunter2"));
    }

    @Test
    void aLenientMapperOfOnesOwnStaysLenient() {
        JsonCodec lenient =
                JacksonCodec.of(new ObjectMapper().enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY));
        assertEquals(5, call("5", o -> o.codec(lenient)).json(int[].class)[0]);
    }

    @Test
    void aByteOrderMarkIsNoPartOfADocument() {
        String marked = "\uFEFF[1]";
        for (JsonDocument json :
                List.of(JsonDocument.of(marked), JsonDocument.ofUtf8(marked.getBytes(StandardCharsets.UTF_8)))) {
            assertEquals(
                    List.of(),
                    Validator.of(int[].class)
                            .validate(json, JacksonCodec.create())
                            .violations());
            assertEquals(1, json.get(0).value());
        }
    }

    @Test
    void beanValidationReportsEachConstraintAtItsPath() {
        Validator orders = BeanValidation.of(new TypeRef<List<Order>>() {});
        Validation verdict = orders.validate(
                JsonDocument.of("[{\"code\":\"hunter2\",\"lines\":[{\"amount\":1},{\"amount\":0}]}]"),
                JacksonCodec.create());
        assertEquals(
                List.of("$[0].code", "$[0].lines[1].amount"),
                verdict.violations().stream().map(Violation::path).toList());
        assertFalse(verdict.toString().contains("hunter2"));
        assertTrue(orders.validate(List.of(new Order("long enough", List.of())), JacksonCodec.create())
                .valid());
    }

    @Test
    void aSchemaReportsEachRuleAtItsPath() {
        Validator schema = JsonSchema.of(
                "{'required':['id'],'properties':{'mail':{'format':'email'},'n':{'items':{'$ref':'https://a.test/n'}}}}"
                        .replace('\'', '"'),
                Map.of("https://a.test/n", "{\"minimum\":1}"));
        ValidationException error = assertThrows(
                ValidationException.class,
                () -> call("{'mail':'hunter2','n':[1,0]}", o -> o.responseValidator(schema))
                        .json(Map.class));
        assertEquals(
                Set.of("$.id", "$.mail", "$.n[1]"),
                new HashSet<>(error.violations().stream().map(Violation::path).toList()));
        assertTrue(error.violations().contains(Violation.of("$.n[1]", "minimum: 1", 0)));
        assertFalse(error.getMessage().contains("hunter2"));
    }

    @Test
    void aSchemaFetchesNothing() throws IOException {
        try (TestServer server = TestServer.start(Reply.json("{}"))) {
            for (String keyword : List.of("$ref", "$schema")) {
                assertThrows(
                        IllegalArgumentException.class,
                        () -> JsonSchema.of("{\"" + keyword + "\":\"" + server.url("/") + "\"}"));
            }
            assertEquals(0, server.connectionsAccepted());
        }
    }

    @Test
    void parseHooksRunForALateReadToo() {
        Response response = call(
                        "{'data':2}",
                        o -> o.beforeParse((body, call) -> body.get("data"))
                                .afterParse(
                                        Integer.class,
                                        (value, call) -> value
                                                + call.response()
                                                        .json(Map.class)
                                                        .size()))
                .send();
        assertEquals(3, response.json(Integer.class));
    }

    private static List<String> paths(Class<?> type, String json) {
        try {
            call(json, o -> o.strict(true)).json(type);
            return List.of();
        } catch (ValidationException error) {
            return error.violations().stream().map(Violation::path).toList();
        }
    }

    private static BlockingCall call(String json, Consumer<Options.Builder> options) {
        return Ky.create(o -> o.engine(MockEngine.of(MockReply.json(json.replace('\'', '"')))))
                .get("http://a/", options)
                .blocking();
    }
}
