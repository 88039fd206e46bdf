package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.Options;
import dev.kyjvm.api.BodyAs;
import dev.kyjvm.api.Delete;
import dev.kyjvm.api.Field;
import dev.kyjvm.api.FixedHeaders;
import dev.kyjvm.api.FullUrl;
import dev.kyjvm.api.Get;
import dev.kyjvm.api.Head;
import dev.kyjvm.api.Header;
import dev.kyjvm.api.Http;
import dev.kyjvm.api.JsonBody;
import dev.kyjvm.api.Part;
import dev.kyjvm.api.Patch;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.api.PathPrefix;
import dev.kyjvm.api.Post;
import dev.kyjvm.api.Put;
import dev.kyjvm.api.SearchParam;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.FormData;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Response;
import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InterfaceRequestsTest {
    private final TestServer server = TestServer.start(Reply.status(204));
    private final Ky ky = Ky.create(o -> o.baseUrl(server.url("/api/")).header("X-Team", "client"));

    record Filter(String name, List<Integer> ids) {}

    static class Animal {
        public String name = "Rex";
    }

    static class Dog extends Animal {
        public boolean barks = true;
    }

    interface Requests {
        @Get("users/{id}/:tab?fixed=1")
        void path(@PathParam("id") Object id, @PathParam String tab);

        @Get("bucket/{key}")
        void key(@PathParam(keepSlashes = true) String key);

        @Get("search")
        void search(
                @SearchParam("q") Optional<String> text,
                @SearchParam int[] tag,
                @SearchParam LocalDate since,
                @SearchParam Map<String, Object> more,
                @SearchParam Filter filter);

        @Get
        @FixedHeaders({"X-Team: fixed", "X-Twice: a", "X-Twice: b"})
        void headers(
                @Header("X-Team") String team,
                @Header("X-List") List<Integer> list,
                @Header Map<String, String> more,
                Consumer<Options.Builder> options);

        @Get
        void secret(@Header(value = "X-Sesame", secret = true) String key, Consumer<Options.Builder> options);

        @Post
        void json(@JsonBody Animal animal);

        @Patch
        void patch(@BodyAs("application/merge-patch+json") Filter filter);

        @Put
        void raw(Body body);

        @Post
        @FixedHeaders("Content-Type: application/json")
        void form(@Field("a b") String text, @Field List<Integer> n, @Field Map<String, String> more);

        @Post
        void parts(
                @Part LocalDate day,
                @Part Path file,
                @Part(fileName = "a.png") byte[] image,
                @Part(contentType = "application/x+json") Filter filter,
                @Part List<FormData.Part> ready);

        @Http(method = "options", path = "any")
        void options();

        @Delete
        void at(@FullUrl String url);

        @Head
        void at(URI url);
    }

    @PathPrefix("items")
    @FixedHeaders({"X-Team: parent", "X-Parent: yes"})
    interface Parent {
        @Get("{id}")
        @PathPrefix("/one/")
        void find(@PathParam long id);

        @Get
        void all();
    }

    @PathPrefix("{tenant}/")
    @FixedHeaders("X-Team: child")
    interface Child extends Parent {}

    private final Requests api = ky.api(Requests.class);

    @AfterEach
    void close() throws IOException {
        server.close();
    }

    private Received last() {
        return server.received().get(server.received().size() - 1);
    }

    @Test
    void aPathParameterStaysOneSegment() {
        api.path("a/b?c#d", "%2e%2e");
        assertEquals("/api/users/a%2Fb%3Fc%23d/%252e%252e?fixed=1", last().target());
        assertThrows(IllegalArgumentException.class, () -> api.path(null, "x"));
        assertThrows(IllegalArgumentException.class, () -> api.path("..", "x"));
    }

    @Test
    void aKeyKeepsItsSlashesAndCannotClimb() {
        api.key("photos//a b/%2F..\\../");
        assertEquals("/api/bucket/photos//a%20b/%252F..%5C../", last().target());
        for (String climbing : List.of("..", "../a", "a/..", "a/../b", "a/./b", "")) {
            assertThrows(IllegalArgumentException.class, () -> api.key(climbing), climbing);
        }
        Call besideDots = ky.get("a/{x}..", o -> o.pathParam("x", "b/", true));
        assertThrows(IllegalArgumentException.class, () -> besideDots.blocking().send());
        assertEquals(1, server.received().size());
    }

    @Test
    void searchParametersComeFromValuesListsMapsAndObjects() {
        Filter filter = new Filter("x", List.of(3, 4));
        api.search(Optional.of("a&b"), new int[] {1, 2}, LocalDate.of(2026, 1, 2), Map.of("m", true), filter);
        assertEquals("/api/search?q=a%26b&tag=1&tag=2&since=2026-01-02&m=true&name=x&ids=3&ids=4", last().target());
        api.search(Optional.empty(), null, null, null, null);
        assertEquals("/api/search", last().target());
    }

    @Test
    void theNearestHeaderWins() {
        api.headers(null, List.of(1, 2), Map.of("X-More", "m"), null);
        assertEquals(List.of("fixed"), last().headers("X-Team"));
        assertEquals(List.of("a", "b"), last().headers("X-Twice"));
        assertEquals(List.of("1", "2"), last().headers("X-List"));
        assertEquals("m", last().header("X-More"));
        api.headers("argument", null, null, null);
        assertEquals(List.of("argument"), last().headers("X-Team"));
        api.headers("argument", null, null, o -> o.header("X-Team", "options"));
        assertEquals(List.of("options"), last().headers("X-Team"));
        assertThrows(IllegalArgumentException.class, () -> api.headers("a\r\nX-Evil: 1", null, null, null));
    }

    @Test
    void aSecretHeaderIsMasked() {
        List<String> shown = new ArrayList<>();
        api.secret("hunter2", o -> shown.add(o.build().headers().toString()));
        assertEquals("hunter2", last().header("X-Sesame"));
        assertFalse(shown.get(0).contains("hunter2"));
    }

    @Test
    void aBodyIsJsonOrSentAsItIs() {
        api.json(new Dog());
        assertEquals("{\"name\":\"Rex\",\"barks\":true}", last().text());
        api.json(null);
        assertEquals("", last().text());
        api.patch(new Filter("x", List.of()));
        assertEquals("application/merge-patch+json", last().header("Content-Type"));
        assertEquals("{\"name\":\"x\",\"ids\":[]}", last().text());
        api.raw(Body.of("plain"));
        assertEquals("PUT plain", last().method() + " " + last().text());
    }

    @Test
    void fieldsMakeAForm() {
        api.form("x&y=z", List.of(1, 2), Map.of("m", "\u00e9"));
        assertEquals("a+b=x%26y%3Dz&n=1&n=2&m=%C3%A9", last().text());
        assertEquals("application/x-www-form-urlencoded;charset=UTF-8", last().header("Content-Type"));
    }

    @Test
    void partsMakeAMultipartBody(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("notes.txt"), "notes");
        List<FormData.Part> ready = List.of(FormData.Part.field("own", "o"));
        api.parts(LocalDate.of(2026, 1, 2), file, new byte[] {'p'}, new Filter("x", List.of()), ready);
        FormData sent = Response.of(Request.of("GET", server.url("/")), 200)
                .withHeader("Content-Type", last().header("Content-Type"))
                .withBody(last().body())
                .formData();
        assertEquals(
                List.of(
                        "day null null 2026-01-02",
                        "file notes.txt text/plain notes",
                        "image a.png image/png p",
                        "filter null application/x+json {\"name\":\"x\",\"ids\":[]}",
                        "own null null o"),
                sent.parts().stream()
                        .map(part -> part.name() + " " + part.fileName() + " " + part.contentType() + " " + part.text())
                        .toList());
    }

    @Test
    void aRareMethodAndAWholeUrl() {
        api.options();
        assertEquals("OPTIONS /api/any", last().method() + " " + last().target());
        Requests prefixed = ky.extend(o -> o.prefix("v2")).api(Requests.class);
        prefixed.at("relative");
        assertEquals("DELETE /api/v2/relative", last().method() + " " + last().target());
        prefixed.at(URI.create(server.url("/elsewhere?a=1")));
        assertEquals("HEAD /elsewhere?a=1", last().method() + " " + last().target());
    }

    @Test
    void prefixesAndHeadersAreInheritedAndThePathNamesTheCall() {
        List<String> templates = new ArrayList<>();
        Child child = ky.extend(o -> o.pathParam("tenant", "acme").beforeRequest((request, call) -> {
                    templates.add(call.pathTemplate());
                    return request;
                }))
                .api(Child.class);
        child.find(7);
        assertEquals("/api/acme/items/one/7", last().target());
        assertEquals("child yes", last().header("X-Team") + " " + last().header("X-Parent"));
        child.all();
        assertEquals("/api/acme/items", last().target());
        assertEquals(List.of("/{tenant}/items/one/{id}", "/{tenant}/items"), templates);
    }
}
