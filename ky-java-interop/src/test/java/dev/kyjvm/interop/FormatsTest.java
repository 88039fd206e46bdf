package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.DecodeException;
import dev.kyjvm.KyResult;
import dev.kyjvm.Options;
import dev.kyjvm.api.BodyAs;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.api.Put;
import dev.kyjvm.http.BodyFormat;
import dev.kyjvm.http.Response;
import dev.kyjvm.json.TypeRef;
import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FormatsTest {
    private final TestServer server = TestServer.start(request -> switch (request.target()) {
        case "/json" -> Reply.json("{\"name\":\"Ada\"}");
        case "/suffix" -> Reply.ok("Ada").header("Content-Type", "application/user+name; v=2");
        case "/broken" -> Reply.ok("?secret").header("Content-Type", "application/name");
        case "/refused" -> Reply.status(400).body("No").header("Content-Type", "application/name");
        case "/empty" -> Reply.status(204);
        default -> Reply.ok("Ada").header("Content-Type", "Application/Name");
    });
    private final Ky ky = Ky.create(o -> o.baseUrl(server.origin()).format("application/name", new NameFormat()));

    interface Named {
        String name();
    }

    record User(String name) implements Named {}

    static class NameFormat implements BodyFormat {
        @Override
        public Object read(Response response, TypeRef<?> type) throws IOException {
            if (response.text().startsWith("?")) {
                throw new IOException(response.text());
            }
            return new User(response.text());
        }

        @Override
        public byte[] write(Object value, TypeRef<?> type) {
            return ((Named) value).name().getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public boolean supports(TypeRef<?> type) {
            return type.type() == User.class || type.type() == Named.class;
        }
    }

    interface Users {
        @Put("{path}")
        Optional<Named> put(@PathParam String path, @BodyAs("application/name; v=2") Named user);
    }

    @AfterEach
    void close() throws IOException {
        server.close();
    }

    @Test
    void theReplysTypeChoosesTheFormat() {
        for (String path : List.of("name", "suffix", "json")) {
            assertEquals(new User("Ada"), ky.get(path).read(User.class).join(), path);
        }
        assertEquals(
                "application/name, application/json;q=0.9",
                server.received().get(0).header("Accept"));
    }

    @Test
    void otherTypesAndJsonReadsAskForJsonAlone() {
        assertEquals(Map.of("name", "Ada"), ky.get("json").blocking().read(Map.class));
        assertEquals(new User("Ada"), ky.get("json").blocking().json(User.class));
        Call without = ky.get("json", o -> o.format("application/name", null));
        assertEquals(new User("Ada"), without.blocking().read(User.class));
        assertEquals(
                Collections.nCopies(3, "application/json"),
                server.received().stream()
                        .map(request -> request.header("Accept"))
                        .toList());
    }

    @Test
    void aReplyThatNothingCanReadIsADecodeException() {
        String broken = assertThrows(
                        DecodeException.class, () -> ky.get("broken").blocking().read(User.class))
                .getMessage();
        assertFalse(broken.contains("secret"), broken);
        String foreign = assertThrows(
                        DecodeException.class, () -> ky.get("json").blocking().read(Named.class))
                .getMessage();
        assertTrue(foreign.contains("no format for this reply"), foreign);
    }

    @Test
    void theBodyOfAnErrorIsReadByItsFormat() {
        KyResult<User, User> result = ky.get("refused").blocking().result(User.class, User.class);
        assertEquals(new User("No"), ((KyResult.HttpError<User, User>) result).body());
    }

    @Test
    void aBodyIsWrittenDirectlyAndThroughAnInterface() {
        ky.put("name", o -> o.bodyAs(new User("Bob"), "application/name; v=2"))
                .blocking()
                .send();
        Users users = ky.api(Users.class);
        assertEquals(Optional.of(new User("Ada")), users.put("name", new User("Bob")));
        assertEquals(Optional.empty(), users.put("empty", new User("Bob")));
        for (Received request : server.received()) {
            assertEquals("application/name; v=2: Bob", request.header("Content-Type") + ": " + request.text());
        }
    }

    @Test
    void aMediaTypeWithoutAFormatOrWithAWildcardIsRefused() {
        assertThrows(IllegalArgumentException.class, () -> Options.builder().bodyAs("a", "text/xml"));
        assertThrows(IllegalArgumentException.class, () -> Options.builder().format("text/*", new NameFormat()));
    }
}
