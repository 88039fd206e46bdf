package dev.kyjvm.interop;

import static java.util.Map.entry;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.ListFormat;
import dev.kyjvm.Options;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Request;
import dev.kyjvm.http.Url;
import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RequestsTest extends Served {
    record Filter(String q, List<Integer> ids, String absent, Map<String, Integer> page) {}

    @BeforeEach
    void start() throws Exception {
        serve(Reply.ok(""));
    }

    @Test
    void everyVerbSendsItsMethod() {
        Url url = Url.parse(server.url("/"));
        List<Call> calls = List.of(
                api.get(url),
                api.post(URI.create(server.url("/"))),
                api.put(""),
                api.patch(""),
                api.delete(""),
                api.head(""),
                api.options(""),
                api.query(""),
                api.request("Purge", ""));
        assertEquals(
                List.of("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "QUERY", "Purge"),
                calls.stream().map(call -> sent(call).method()).toList());
    }

    @Test
    void aPathParameterIsOneSegment() {
        assertEquals(
                "/u/a%2Fb%3F%23/7.json:undo?x=:id",
                target("u/:id/{n}.json:undo?x=:id", o -> o.pathParams(Map.of("id", "a/b?#", "n", 7))));
        assertEquals("/u/:id", target("u/:id", o -> {}));
        for (String bad : List.of("", ".", "..")) {
            assertThrows(IllegalArgumentException.class, () -> target(":id", o -> o.pathParam("id", bad)));
        }
        assertThrows(IllegalArgumentException.class, () -> target(":id/:other", o -> o.pathParam("id", 1)));
    }

    @Test
    void listsFollowTheirFormat() {
        Map.of(
                        ListFormat.REPEAT,
                        "a=1&a=x%2Cy",
                        ListFormat.BRACKETS,
                        "a%5B%5D=1&a%5B%5D=x%2Cy",
                        ListFormat.INDICES,
                        "a%5B0%5D=1&a%5B1%5D=x%2Cy",
                        ListFormat.COMMA,
                        "a=1,x%2Cy")
                .forEach((format, query) -> assertEquals(
                        "/?" + query,
                        target("", o -> o.searchParam("a", List.of(1, "x,y")).listFormat(format))));
    }

    @Test
    void searchParametersComeFromManyShapes() {
        assertEquals(
                "/?q=a+b&ids=1&ids=2&page%5Bsize%5D=5",
                target("", o -> o.searchParamsFrom(new Filter("a b", List.of(1, 2), null, Map.of("size", 5)))));
        assertEquals(
                "/?a=1&r=%20+&z=2",
                target(
                        "",
                        o -> o.searchParams(List.of(entry("a", 1)))
                                .searchParams("?r=%20+")
                                .searchParams(Map.of("z", 2))));
        assertEquals(
                "/?s=%20&a=3",
                target(
                        "?a=1&s=%20",
                        o -> o.searchParam("a", 2).setSearchParam("a", 3).searchParam("n", null)));
        assertEquals(
                "/?1params",
                target(
                        "",
                        o -> o.searchParam("a", new int[] {1, 2})
                                .searchSerializer(params -> params.size() + "params")));
    }

    @Test
    void aReadyMadeRequestLiesBetweenInstanceAndCall() {
        Request request = Request.of("put", server.url("/r"))
                .withHeader("A", "request")
                .withHeader("B", "request")
                .withBody(Body.of("hi"));
        Received seen = sent(api.extend(o -> o.headers(Map.of("A", "instance", "C", "instance")))
                .request(request, o -> o.header("b", "call")));
        assertEquals(
                List.of("PUT", "hi", "request", "call", "instance"),
                List.of(seen.method(), seen.text(), seen.header("A"), seen.header("B"), seen.header("C")));
    }

    @Test
    void aMapOfHeadersReplacesAndRemovesInAnyCase() {
        Map<String, String> given = new LinkedHashMap<>();
        given.put("a", "first");
        given.put("A", "last");
        given.put("b", null);
        Ky parent = api.extend(o -> o.header("A", "old").header("B", "old").header("C", "old"));
        Received seen = sent(parent.get("", o -> o.headers(given)));
        assertEquals(
                List.of(List.of("last"), List.of(), List.of("old")),
                List.of(seen.headers("A"), seen.headers("B"), seen.headers("C")));
        assertThrows(IllegalArgumentException.class, () -> api.get("", o -> o.headers(Map.of("A", "x\r\ny"))));
    }

    @Test
    void aFormsTypeBeatsOnlyAnInheritedOne() {
        Ky typed = api.extend(o -> o.header("Content-Type", "application/json"));
        Body form = Body.form(Map.of("a", "b"));
        assertEquals(form.contentType(), sent(typed.post("", o -> o.body(form))).header("Content-Type"));
        assertEquals(
                "x/y",
                sent(typed.post("", o -> o.body(form).header("Content-Type", "x/y")))
                        .header("Content-Type"));
    }

    @Test
    void wrongInputIsRefusedBeforeAnythingIsSent() {
        List<Consumer<Options.Builder>> mistakes = List.of(
                o -> o.json(1).body(Body.of("")),
                o -> o.retry(-1),
                o -> o.timeout(Duration.ZERO),
                o -> o.header("a b", ""),
                o -> o.baseUrl("ftp://x"),
                o -> o.json(new Object()),
                o -> o.json(1).header("Content-Length", "9"),
                o -> o.header("Transfer-Encoding", "chunked"));
        mistakes.forEach(mistake -> assertThrows(IllegalArgumentException.class, () -> sent(api.post("", mistake))));
        assertEquals(List.of(), server.received());
    }

    @Test
    void decimalsKeepTheirDigits() {
        var amounts = Map.of("n", List.of(new BigDecimal("12345678.123456789012"), "a\"1"));
        assertEquals("/?n=12345678.123456789012&n=a%221", target("", o -> o.searchParamsFrom(amounts)));
    }

    private String target(String url, Consumer<Options.Builder> options) {
        return sent(api.get(url, options)).target();
    }
}
