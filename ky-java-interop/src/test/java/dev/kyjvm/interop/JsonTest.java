package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.kyjvm.DecodeException;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.ValidationException;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.JsonCodec;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.testing.Reply;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

@NullUnmarked
class JsonTest extends Served {
    record User(String fullName, int age) {}

    record Event(Instant at, Optional<String> note) {}

    @Test
    void readsGenericsAndTreesAndIgnoresUnknownProperties() throws Exception {
        serve(Reply.json("[{\"fullName\":\"Ada\",\"age\":36,\"x\":1}]"));
        Response response = api.get("").blocking().send();
        assertEquals(List.of(new User("Ada", 36)), response.json(new TypeRef<List<User>>() {}));
        assertEquals(1, response.json(JsonNode.class).get(0).get("x").asInt());
    }

    @Test
    void timeAndOptionalGoBothWays() throws Exception {
        String json = "{\"at\":\"1970-01-01T00:00:00Z\",\"note\":\"n\"}";
        serve(Reply.json(json));
        Event event = new Event(Instant.EPOCH, Optional.of("n"));
        assertEquals(event, api.post("", o -> o.json(event)).json(Event.class).get());
        assertEquals(json, server.received().get(0).text());
    }

    @Test
    void anEmptyBodyFitsOnlyTypesThatCanBeAbsent() throws Exception {
        serve(Reply.status(204));
        assertNull(api.get("").json(Void.class).get());
        assertEquals(Optional.empty(), api.get("").blocking().json(new TypeRef<Optional<User>>() {}));
        assertThrows(DecodeException.class, () -> api.get("").blocking().json(User.class));
    }

    @Test
    void aMismatchGivesItsPathAndReachesBeforeErrorOnceWheneverItIsRead() throws Exception {
        serve(Reply.json("[{\"age\":1},{\"age\":2.5}]"));
        AtomicInteger errors = new AtomicInteger();
        Call call = api.get(
                "",
                o -> o.beforeError((error, state) -> {
                    errors.incrementAndGet();
                    return error;
                }));
        assertEquals(
                "$[1].age",
                assertThrows(ValidationException.class, () -> call.blocking().json(User[].class))
                        .violations()
                        .get(0)
                        .path());
        assertThrows(ValidationException.class, () -> call.blocking().send().json(User[].class));
        assertEquals(2, errors.get());
    }

    @Test
    void theUsersMapperAlsoReadsErrorBodies() throws Exception {
        serve(Reply.status(422).body("{\"full_name\":\"Ada\",\"age\":0}"));
        JsonCodec snakeCase =
                JacksonCodec.of(new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE));
        HttpStatusException error =
                assertThrows(HttpStatusException.class, () -> sent(api.get("", o -> o.codec(snakeCase))));
        assertEquals("Ada", error.response().json(User.class).fullName());
    }
}
