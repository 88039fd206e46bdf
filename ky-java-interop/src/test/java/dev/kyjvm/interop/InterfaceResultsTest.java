package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.DecodeException;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.KyResult;
import dev.kyjvm.Pagination;
import dev.kyjvm.ServerEvent;
import dev.kyjvm.ValidationException;
import dev.kyjvm.api.EmptyOn;
import dev.kyjvm.api.Get;
import dev.kyjvm.api.Paged;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.api.PathPrefix;
import dev.kyjvm.api.Post;
import dev.kyjvm.http.Response;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class InterfaceResultsTest {
    private static final String ADA = "{\"name\":\"Ada\"}";
    private static final User USER = new User("Ada");

    private final TestServer server = TestServer.start(request -> switch (request.target()) {
        case "/ada" -> Reply.json(ADA);
        case "/list" -> Reply.json("[" + ADA + "]").header("Link", "</last>; rel=next");
        case "/last" -> Reply.json("[" + ADA + "]");
        case "/lines" -> Reply.ok(ADA + "\n" + ADA + "\n");
        case "/events" -> Reply.ok("data: " + ADA + "\n\n").header("Content-Type", "text/event-stream");
        case "/number" -> Reply.json("7");
        case "/empty" -> Reply.status(204);
        case "/forbidden" -> Reply.status(403);
        default -> Reply.status(404).body("{\"name\":\"nobody\"}");
    });
    private final Ky ky = Ky.create(o -> o.baseUrl(server.origin()));

    record User(String name) {}

    @PathPrefix("{path}")
    interface Results {
        @Get
        User value(@PathParam String path);

        @Get
        int primitive(@PathParam String path);

        @Get
        String text(@PathParam String path);

        @Get
        @Nullable
        User nullable(@PathParam String path);

        @Get
        Optional<User> optional(@PathParam String path);

        @Get
        @EmptyOn(404)
        CompletionStage<Optional<String>> find(@PathParam String path);

        @Get
        CompletableFuture<@Nullable List<? extends User>> future(@PathParam String path);

        @Get
        Call call(@PathParam String path);

        @Get
        Response response(@PathParam String path);

        @Get
        KyResult<User, User> result(@PathParam String path);

        @Get
        InputStream stream(@PathParam String path);

        @Get
        Items<User> lines(@PathParam String path);

        @Post
        Items<ServerEvent<User>> events(@PathParam String path);

        @Get
        @Paged
        Items<User> pages(@PathParam String path);

        @Get
        Items<User> pages(@PathParam String path, Pagination<?, User> pagination);

        default String names(String... paths) {
            return Stream.of(paths).map(path -> value(path).name()).reduce("", String::concat);
        }

        static String unrelated() {
            return "static";
        }

        @Override
        String toString();
    }

    interface Store<K, V> {
        @Get("{key}")
        V get(@PathParam K key);

        @Get("list")
        List<V> list();

        @Get("list")
        V[] array();
    }

    interface NamedStore<V> extends Store<String, V> {}

    interface Users extends NamedStore<User> {}

    interface Overriding extends Store<String, User> {
        @Override
        @Get("{key}")
        User get(@PathParam String key);
    }

    private final Results api = ky.api(Results.class);

    @AfterEach
    void close() throws IOException {
        server.close();
    }

    @Test
    void aValueIsReadOnTheCallingThread() {
        assertEquals(USER, api.value("ada"));
        assertEquals(7, api.primitive("number"));
        assertEquals(ADA, api.text("ada"));
        assertEquals(
                404,
                assertThrows(HttpStatusException.class, () -> api.value("nobody"))
                        .status());
        assertThrows(DecodeException.class, () -> api.value("empty"));
        assertThrows(DecodeException.class, () -> api.primitive("empty"));
        assertThrows(ValidationException.class, () -> api.value("list"));
    }

    @Test
    void anEmptyBodyIsNullOrEmptyAndA404OnlyOnRequest() {
        assertNull(api.nullable("empty"));
        assertNull(api.future("empty").join());
        assertEquals(Optional.empty(), api.optional("empty"));
        assertEquals(Optional.of(USER), api.optional("ada"));
        assertThrows(HttpStatusException.class, () -> api.optional("nobody"));
        assertEquals(Optional.empty(), api.find("nobody").toCompletableFuture().join());
        assertEquals(Optional.of(ADA), api.find("ada").toCompletableFuture().join());
        CompletableFuture<?> forbidden = api.find("forbidden").toCompletableFuture();
        assertInstanceOf(
                HttpStatusException.class,
                assertThrows(CompletionException.class, forbidden::join).getCause());
    }

    @Test
    void aCallIsLazy() {
        Call call = api.call("ada");
        assertEquals(List.of(), server.received());
        assertEquals(USER, call.blocking().json(User.class));
    }

    @Test
    void responsesResultsAndStreams() throws IOException {
        assertEquals(List.of(USER), api.future("list").join());
        assertEquals(204, api.response("empty").status());
        assertEquals(new User("nobody"), ((KyResult.HttpError<User, User>) api.result("nobody")).body());
        assertEquals(USER, ((KyResult.Success<User, User>) api.result("ada")).value());
        try (InputStream body = api.stream("number")) {
            assertEquals('7', body.read());
        }
    }

    @Test
    void itemsAreLinesEventsOrPages() {
        assertEquals(List.of(USER, USER), api.lines("lines").toList().join());
        assertEquals(USER, api.events("events").toList().join().get(0).data());
        assertEquals(List.of(USER, USER), api.pages("list").toList().join());
        Pagination<?, User> onePage = Pagination.of(User.class).withMaxPages(1);
        assertEquals(List.of(USER), api.pages("list", onePage).toList().join());
    }

    @Test
    void defaultMethodsRunAndTheProxyIsAnOrdinaryObject() {
        assertEquals("AdaAda", api.names("ada", "ada"));
        assertEquals("api(" + Results.class.getName() + ")", api.toString());
        assertEquals(2, new HashSet<>(List.of(api, api, ky.api(Results.class))).size());
        assertEquals("static", Results.unrelated());
    }

    @Test
    void typeVariablesAreFilledThroughEveryParent() {
        Users users = ky.api(Users.class);
        assertEquals(USER, users.get("ada"));
        assertEquals(List.of(USER), users.list());
        assertArrayEquals(new User[] {USER}, users.array());
        Store<String, User> overriding = ky.api(Overriding.class);
        assertEquals(USER, overriding.get("ada"));
    }
}
