package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kyjvm.DecodeException;
import dev.kyjvm.ValidationException;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.json.Violation;
import dev.kyjvm.testing.Reply;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.EnumNamingStrategies;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.annotation.EnumNaming;
import tools.jackson.databind.annotation.JsonNaming;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** Which Jackson a call uses where no codec is set. */
@NullUnmarked
class ChoiceOfJacksonTest extends Served {
    private static final String ADA = "{\"full_name\":\"Ada\"}";

    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    record User(String fullName) {}

    record Team(Map<String, List<User[]>> members) {}

    record Envelope<T>(T data) {}

    record Price(
            @JsonSerialize(using = ToStringSerializer.class) long cents) {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    @interface Snake {}

    @Snake
    interface Named {}

    record Heir(String fullName) implements Named {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Guest.class, name = "guest"))
    interface Visitor {}

    @Snake
    record Guest(String fullName) implements Visitor {}

    @com.fasterxml.jackson.databind.annotation.JsonNaming(
            com.fasterxml.jackson.databind.PropertyNamingStrategies.KebabCaseStrategy.class)
    record OldUser(String fullName) {}

    record Mixed(User user, OldUser old) {}

    record Ignoring(OldUser old, @JsonIgnore User unseen) {}

    record Chain(Chain next, Envelope<Chain> wrapped, User user) {}

    @Snake
    record NewEnvelope(Object theData) {}

    @EnumNaming(EnumNamingStrategies.LowerCamelCaseStrategy.class)
    enum Size {
        BIG_ONE
    }

    static class Others {
        final Map<String, User> byName = new HashMap<>();

        @JsonAnySetter
        void put(String name, User user) {
            byName.put(name, user);
        }
    }

    static class Wrapper {
        final Object content;

        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        Wrapper(Map<String, User> users) {
            content = users;
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    interface Unlisted {}

    @Snake
    record Stranger(String fullName) implements Unlisted {}

    @Test
    void aTypeWithItsAnnotationGoesBothWaysByJackson3() throws Exception {
        assertRoundTrip(ADA, new User("Ada"), User.class);
    }

    @Test
    void anAnnotationCountsOnAMember() throws Exception {
        assertRoundTrip("{\"cents\":\"5\"}", new Price(5), Price.class);
    }

    @Test
    void anAnnotationCountsInABundleAndOnASupertype() throws Exception {
        assertRoundTrip(ADA, new Heir("Ada"), Heir.class);
    }

    @Test
    void anAnnotationCountsOnASubtype() throws Exception {
        assertRoundTrip("{\"kind\":\"guest\",\"full_name\":\"Ada\"}", new Guest("Ada"), Visitor.class);
    }

    @Test
    void aTypeMayHoldItself() throws Exception {
        assertRoundTrip(
                "{\"next\":null,\"wrapped\":null,\"user\":" + ADA + "}",
                new Chain(null, null, new User("Ada")),
                Chain.class);
    }

    @Test
    void otherTypesStayWithJackson2() throws Exception {
        assertRoundTrip("{\"old\":{\"full-name\":\"Ada\"}}", new Ignoring(new OldUser("Ada"), null), Ignoring.class);
    }

    @Test
    void aTypeThatHoldsOneIsReadByJackson3() throws Exception {
        serve(Reply.json("{\"members\":{\"a\":[[" + ADA + "]]},\"data\":" + ADA + "}"));
        BlockingCall call = api.get("").blocking();
        assertEquals(new User("Ada"), call.json(Team.class).members().get("a").get(0)[0]);
        assertEquals(
                new User("Ada"), call.json(new TypeRef<Envelope<User>>() {}).data());
    }

    @Test
    void aValueIsFoundWhereNoClassDeclaresIt() throws Exception {
        serve(Reply.ok(""));
        Object body = List.of(
                Map.of("a", Optional.of(new User("Ada"))),
                new Envelope<>(new Guest("Ada")),
                new OldUser("Bo"),
                JsonMapper.shared().readTree("[1]"));
        assertEquals(
                "[{'a':{'full_name':'Ada'}},{'data':{'kind':'guest','full_name':'Ada'}},{'full-name':'Bo'},[1]]"
                        .replace('\'', '"'),
                sent(api.post("", o -> o.json(body))).text());
        assertEquals(
                "/?full_name=Ada",
                sent(api.get("", o -> o.searchParamsFrom(new User("Ada")))).target());
    }

    @Test
    void aValueOfJackson2KeepsItsJsonInsideOneOfJackson3() throws Exception {
        serve(Reply.ok(""));
        Object tree = new com.fasterxml.jackson.databind.ObjectMapper().readTree("[1]");
        assertEquals(
                "{'the_data':[{'full-name':'Bo'},[1]]}".replace('\'', '"'),
                sent(api.post("", o -> o.json(new NewEnvelope(List.of(new OldUser("Bo"), tree)))))
                        .text());
    }

    @Test
    void aMapsKeyIsWrittenByItsOwnJackson() throws Exception {
        serve(Reply.ok(""));
        Map<Size, Integer> sizes = Map.of(Size.BIG_ONE, 1);
        assertEquals(
                "[{\"bigOne\":1},{\"bigOne\":1}]",
                sent(api.post("", o -> o.json(List.of(sizes, new EnumMap<>(sizes)))))
                        .text());
    }

    @Test
    void aTypeIsFoundBehindAnAnySetterOrACreator() throws Exception {
        serve(Reply.json("{\"a\":" + ADA + "}"));
        assertEquals(Map.of("a", new User("Ada")), api.get("").blocking().json(Others.class).byName);
        assertEquals(Map.of("a", new User("Ada")), api.get("").blocking().json(Wrapper.class).content);
    }

    @Test
    void aSubtypeThatOnlyTheReplyNamesIsRefusedRatherThanMisread() throws Exception {
        serve(Reply.json("{\"@class\":\"" + Stranger.class.getName() + "\",\"full_name\":\"Ada\"}"));
        String message = assertThrows(
                        DecodeException.class, () -> api.get("").blocking().json(Unlisted.class))
                .getMessage();
        assertTrue(message.contains("set the codec Jackson3Codec"), message);
    }

    @Test
    void eachTreeIsReadByItsOwnJackson() throws Exception {
        serve(Reply.json(ADA));
        BlockingCall call = api.get("").blocking();
        assertEquals("Ada", call.json(ObjectNode.class).get("full_name").asString());
        assertEquals(
                "Ada",
                call.json(com.fasterxml.jackson.databind.JsonNode.class)
                        .get("full_name")
                        .asText());
    }

    @Test
    void aTypeThatNeedsBothIsRefusedBeforeAnythingIsSent() throws Exception {
        serve(Reply.json("{}"));
        String message = assertThrows(
                        IllegalArgumentException.class,
                        () -> api.post("").blocking().json(Mixed.class))
                .getMessage();
        assertTrue(message.contains("Jackson 2 for " + OldUser.class.getName()), message);
        assertEquals(List.of(), server.received());
    }

    @Test
    void aMapperOfOnesOwnDefinesTheJson() throws Exception {
        serve(Reply.json("{\"DATA\":/* lenient */ 1}"));
        JsonCodec codec = Jackson3Codec.of(JsonMapper.builder()
                .propertyNamingStrategy(PropertyNamingStrategies.UPPER_SNAKE_CASE)
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
                .build());
        BlockingCall call =
                api.post("", o -> o.codec(codec).json(new Envelope<>(2))).blocking();
        assertEquals(new Envelope<>(1), call.json(new TypeRef<Envelope<Integer>>() {}));
        assertEquals("{\"DATA\":2}", server.received().get(0).text());
    }

    @Test
    void aMismatchHasThePathInJackson3sNames() throws Exception {
        serve(Reply.json("[{\"full_name\":5}]"));
        assertEquals(
                List.of(Violation.of("$[0].full_name", "a string", 5)),
                assertThrows(
                                ValidationException.class,
                                () -> api.get("").blocking().json(User[].class))
                        .violations());
    }

    private void assertRoundTrip(String json, Object value, Class<?> type) throws Exception {
        serve(Reply.json(json));
        assertEquals(value, api.post("", o -> o.json(value)).json(type).get());
        assertEquals(json, server.received().get(0).text());
    }
}
