package dev.kyjvm.interop;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.HookKind;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.Interceptor;
import dev.kyjvm.KyClient;
import dev.kyjvm.KyException;
import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Response;
import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class HooksTest extends Served {
    private final List<String> log = new CopyOnWriteArrayList<>();

    @Test
    void overlappingProceedsRetryTheirOwnRequests() throws Exception {
        serve(Reply.status(503));
        Call call = api.get(
                "a",
                o -> o.interceptCallAsync((request, chain) -> chain.proceedAsync(request)
                        .thenCombine(
                                chain.proceedAsync(request.withUrl(request.url().withPath("/b"))), (a, b) -> a)));
        assertThrows(HttpStatusException.class, () -> sent(call));
        assertEquals(
                List.of("/a", "/a", "/a", "/b", "/b", "/b"),
                server.received().stream().map(Received::target).sorted().toList());
    }

    @Test
    void plainHooksRunInTheOrderOfThePipeline() throws Exception {
        assertOrder(o -> o.onFinally((failure, call) -> log.add("finally"))
                .beforeError((error, call) -> logged("error", error))
                .interceptHop((request, chain) -> chain.proceed(logged("hop", request)))
                .afterResponse((response, call) -> logged("response" + call.attempt(), response))
                .beforeRetry((request, call) -> logged("retry" + call.attempt(), request))
                .interceptCall((request, chain) -> chain.proceed(logged("call", request)))
                .beforeRequest((request, call) -> logged("request", request))
                .init((options, state) -> log.add("init")));
    }

    @Test
    void asyncHooksRunInTheSameOrder() throws Exception {
        assertOrder(o -> o.onFinallyAsync((failure, call) -> later("finally", 0))
                .beforeErrorAsync((error, call) -> later("error", error))
                .interceptHopAsync((request, chain) -> later("hop", request).thenCompose(chain::proceedAsync))
                .afterResponseAsync((response, call) -> later("response" + call.attempt(), response))
                .beforeRetryAsync((request, call) -> later("retry" + call.attempt(), request))
                .interceptCallAsync((request, chain) -> later("call", request).thenCompose(chain::proceedAsync))
                .beforeRequestAsync((request, call) -> later("request", request))
                .initAsync((options, state) -> later("init", 0)));
    }

    @Test
    void hooksAndInterceptorsAnswerWithoutTheNetwork() throws Exception {
        serve(Reply.ok("network"));
        Interceptor local = (request, chain) -> Response.of(request, 200).withBody("7");
        Ky intercepted = api.extend(
                o -> o.interceptHop(local.onlyIf(request -> request.url().path().equals("/local"))));
        assertEquals(7, intercepted.get("local").blocking().send().json(Integer.class));
        assertThrows(
                HttpStatusException.class,
                () -> sent(api.get("", o -> o.beforeRequest((request, call) -> Response.of(request, 503)))));
        assertThrows(
                HttpStatusException.class,
                () -> sent(api.get(
                        "",
                        o -> o.interceptCallAsync((request, chain) -> completedFuture(Response.of(request, 404))))));
        assertEquals(List.of(), server.received());
        assertEquals("network", intercepted.get("other").blocking().text());
    }

    @Test
    void stopGivesTheLastResponseButNoBody() throws Exception {
        serve(Reply.status(503));
        Call stopping = api.get("", o -> o.beforeRetry((request, call) -> call.stop()));
        assertEquals(503, stopping.blocking().send().status());
        assertEquals(
                1,
                assertThrows(
                                HttpStatusException.class,
                                () -> stopping.blocking().text())
                        .attempts());
        assertEquals(2, server.received().size());
    }

    @Test
    void aForcedRetryTakesAnyMethodWithinTheLimit() throws Exception {
        serve(Reply.ok("pending"));
        assertEquals(
                3,
                assertThrows(
                                KyException.class,
                                () -> sent(api.post("", o -> o.afterResponse((response, call) -> call.retry()))))
                        .attempts());
        assertEquals(3, server.received().size());
    }

    @Test
    void aHookEditsTheJsonValueAndAHopSeesItsBytes() throws Exception {
        serve(Reply.ok(""));
        Received seen = sent(api.post(
                "",
                o -> o.json(1)
                        .beforeRequest((request, call) ->
                                request.withBody(Body.json(List.of(((Body.Json) request.body()).value()))))
                        .interceptHop((request, chain) -> chain.proceed(
                                request.withHeader("Size", "" + request.body().bytes().length)))));
        assertEquals("[1] 3", seen.text() + " " + seen.header("Size"));
    }

    @Test
    void aHooksOwnFailureIsNeitherRetriedNorReplaced() throws Exception {
        serve(Reply.status(503));
        KyException ofAnotherCall = assertThrows(KyException.class, () -> sent(api.post("")));
        Call call = api.get(
                "",
                o -> o.beforeError((error, state) -> logged("error", error)).afterResponse((response, state) -> {
                    throw ofAnotherCall;
                }));
        assertSame(ofAnotherCall, assertThrows(KyException.class, () -> sent(call)));
        assertEquals(2, server.received().size());
        assertEquals(List.of(), log);
    }

    @Test
    void pluginsAreOrderedReplacedAndRemovedWhole() throws Exception {
        serve(Reply.ok(""));
        Ky parent = api.extend(
                o -> o.header("X", "base").use(tagging("late", 1, "late")).use(tagging("early", -1, "early")));
        assertEquals("early", sent(parent.get("")).header("X"));
        assertEquals(
                "new",
                sent(parent.extend(o -> o.use(tagging("late", -2, "new"))).get(""))
                        .header("X"));
        assertEquals(
                "base",
                sent(parent.extend(o -> o.removePlugin("late").removePlugin("early"))
                                .get(""))
                        .header("X"));
        assertEquals(List.of("early", "late", "new", "early"), log);
    }

    @Test
    void aHookIsReplacedOrRemovedByNameOrKind() throws Exception {
        serve(Reply.ok(""));
        Ky parent = api.extend(o -> o.init("a", (x, state) -> log.add("a")).init((x, state) -> log.add("b")));
        sent(parent.get("", o -> o.init("a", (x, state) -> log.add("A"))));
        sent(parent.get("", o -> o.removeHook("a")));
        sent(parent.get("", o -> o.removeHooks(HookKind.INIT)));
        assertEquals(List.of("A", "b", "b"), log);
    }

    @Test
    void optionsBuiltAloneAreLaidOverAClient() throws Exception {
        serve(Reply.ok(""));
        KyClient parent =
                api.extend(o -> o.searchParam("a", 1).use(tagging("p", 0, "p"))).client();
        Received seen = sent(Ky.of(parent.extend(
                        Options.builder().searchParam("b", 2).removePlugin("p").build()))
                .get(""));
        assertEquals("/?a=1&b=2", seen.target());
        assertNull(seen.header("X"));
    }

    private void assertOrder(Consumer<Options.Builder> hooks) throws Exception {
        serve(Reply.status(302).header("Location", "/y"), Reply.status(500));
        assertThrows(HttpStatusException.class, () -> sent(api.extend(hooks).get("", o -> o.retry(1))));
        assertEquals("init request call hop hop response1 retry2 hop response2 error finally", String.join(" ", log));
    }

    private Plugin tagging(String name, int priority, String tag) {
        return Plugin.of(
                name, priority, o -> o.header("X", tag).beforeRequest((request, call) -> logged(tag, request)));
    }

    private <T> T logged(String event, T value) {
        log.add(event);
        return value;
    }

    private <T> CompletableFuture<T> later(String event, T value) {
        return CompletableFuture.supplyAsync(() -> logged(event, value));
    }
}
