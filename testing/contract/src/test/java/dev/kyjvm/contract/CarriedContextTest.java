package dev.kyjvm.contract;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.ContextCarrier;
import dev.kyjvm.http.Response;
import dev.kyjvm.interop.Call;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.interop.Publishers;
import dev.kyjvm.plugin.auth.Auth;
import dev.kyjvm.plugin.cache.Cache;
import dev.kyjvm.plugin.cache.Dedupe;
import dev.kyjvm.plugin.observe.Logging;
import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import io.micrometer.context.ContextRegistry;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.Scope;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** Futures, streams and shared work run the user's code in the context that their call started with. */
class CarriedContextTest extends OnEachEngine {
    private static final ContextKey<String> TRACE = ContextKey.named("trace");
    private static final String ANNS_CONTEXT = "mdc, trace, registered, carried";

    private final ThreadLocal<String> registered = new ThreadLocal<>();
    private final ThreadLocal<String> carried = new ThreadLocal<>();
    private final Witness witness = new Witness(this::context);

    @BeforeEach
    void register() {
        ContextRegistry.getInstance().registerThreadLocalAccessor("test", registered);
    }

    @AfterEach
    void unregister() {
        ContextRegistry.getInstance().removeThreadLocalAccessor("test");
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "download", "forEach", "publisher"})
    void everyPlaceAndLogLineSeesItOverRetries(String read, @TempDir Path folder) throws Exception {
        serve(Reply.status(503), Reply.ok("a\nb\n"));
        Logger logger = Logger.getLogger("carried");
        logger.setFilter(line -> witness.at("log", false));
        Call call = api.put(
                "", o -> witness.everywhere(o.carry(carried).use(Logging.create(l -> l.logger(logger.getName())))));
        asAnn(() -> switch (read) {
                    case "text" -> call.text();
                    case "download" -> call.download(folder.resolve("file"));
                    case "forEach" -> call.lines().forEach(line -> witness.at("item", null));
                    default -> subscribeOneByOne(Publishers.of(call.lines()));
                })
                .get();
        witness.assertSaw(ANNS_CONTEXT, Witness.PLACES_OF_A_CALL);
        witness.assertSaw(ANNS_CONTEXT, Set.of("log"));
    }

    @Test
    void workThatABlockingCallSharesSeesIt() {
        serve(Reply.status(401), Reply.ok(""));
        Call call = api.get(
                "",
                o -> o.carry(carried)
                        .use(Dedupe.create())
                        .use(Auth.bearer(() -> "old")
                                .refreshWith(() -> witness.at("refresh", "new"))
                                .onRefresh(token -> witness.at("onRefresh", null)))
                        .interceptHop((request, chain) -> chain.proceed(witness.at("shared exchange", request))));
        asAnn(call.blocking()::send);
        witness.assertSaw(ANNS_CONTEXT, Set.of("refresh", "onRefresh", "shared exchange"));
    }

    @Test
    void eachOfManyCallersSendsItsOwnToken() {
        serve(Reply.ok(""));
        Ky authorized = api.extend(o -> o.carry(carried).use(Auth.bearer(carried::get)));
        List<CompletableFuture<Response>> calls = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            carried.set(i % 4 == 0 ? null : "user" + i);
            calls.add(authorized.get("?" + carried.get()).send());
        }
        calls.forEach(CompletableFuture::join);
        for (Received request : server.received()) {
            String user = request.target().substring(2);
            assertEquals(user.equals("null") ? null : "Bearer " + user, request.header("Authorization"));
        }
    }

    @Test
    void usersWhomAHopInterceptorTellsApartShareNoReply() {
        serve(Reply.ok("first").after(Duration.ofMillis(100)), Reply.ok("other"));
        Ky signing = api.extend(o -> o.carry(carried)
                .use(Cache.create())
                .use(Dedupe.create())
                .interceptHop((request, chain) -> chain.proceed(request.withHeader("Authorization", carried.get()))));
        List<CompletableFuture<String>> replies = new ArrayList<>();
        for (String user : List.of("ann", "bo")) {
            carried.set(user);
            replies.add(signing.get("").text());
        }
        assertNotEquals(replies.get(0).join(), replies.get(1).join());
        assertEquals(replies.get(1).join(), signing.get("").blocking().text());
        carried.set("ann");
        assertEquals(replies.get(0).join(), signing.get("").blocking().text());
        assertEquals(2, server.received().size());
    }

    @Test
    void usersWhoHaveNoTokenYetShareNoRefresh() {
        serve(Reply.status(401));
        CountDownLatch refreshing = new CountDownLatch(2);
        Ky authorized = api.extend(o -> o.carry(carried)
                .throwHttpErrors(false)
                .use(Auth.bearer(() -> null).refreshWith(() -> {
                    refreshing.countDown();
                    assertDoesNotThrow(() -> refreshing.await());
                    return carried.get();
                })));
        List<CompletableFuture<Response>> replies = new ArrayList<>();
        for (String user : List.of("ann", "bo")) {
            carried.set(user);
            replies.add(authorized.get("").send());
        }
        assertEquals(
                List.of("Bearer ann", "Bearer bo"),
                replies.stream()
                        .map(reply -> reply.join().request().headers().get("Authorization"))
                        .toList());
    }

    @Test
    void nothingStaysBehindOnAWorker() throws Exception {
        serve(Reply.ok(""));
        Set<Thread> usedByAnn = ConcurrentHashMap.newKeySet();
        Call anns = api.get(
                "",
                o -> o.carry(carried).init((options, call) -> {
                    usedByAnn.add(Thread.currentThread());
                    MDC.put("user", "set by a hook");
                }));
        Set<Thread> reused = ConcurrentHashMap.newKeySet();
        Call others = api.get(
                "",
                o -> o.init((options, call) -> {
                    witness.at("init", null);
                    if (usedByAnn.contains(Thread.currentThread())) {
                        reused.add(Thread.currentThread());
                    }
                }));
        while (reused.isEmpty()) {
            asAnn(anns::send).get();
            others.send().get();
        }
        witness.assertSaw("null, null, null, null", Set.of("init"));
    }

    @Test
    void aCarriersFailureEndsTheCallBeforeAnythingIsSent() {
        serve(Reply.ok(""));
        IllegalStateException broken = new IllegalStateException("no context");
        List<ContextCarrier> carriers = List.of(
                () -> {
                    throw broken;
                },
                () -> () -> {
                    throw broken;
                });
        for (ContextCarrier carrier : carriers) {
            CompletableFuture<Response> call =
                    api.post("", o -> o.carry(carrier)).send();
            assertSame(broken, assertThrows(ExecutionException.class, call::get).getCause());
        }
        assertEquals(List.of(), server.received());
    }

    @Test
    void carryingFromAnInitHookIsRefused() {
        serve(Reply.ok(""));
        Call call = api.get("", o -> o.init((options, state) -> options.carry(carried)));
        assertTrue(assertThrows(IllegalArgumentException.class, call.blocking()::send)
                .getMessage()
                .contains("set carry on the client"));
    }

    private String context() {
        return MDC.get("user") + ", " + Context.current().get(TRACE) + ", " + registered.get() + ", " + carried.get();
    }

    /** The context is gone from this thread once the call has started. */
    private <T> T asAnn(Supplier<T> start) {
        MDC.put("user", "mdc");
        registered.set("registered");
        carried.set("carried");
        try (Scope unused = Context.root().with(TRACE, "trace").makeCurrent()) {
            return start.get();
        } finally {
            MDC.clear();
            registered.remove();
            carried.remove();
        }
    }

    private CompletableFuture<?> subscribeOneByOne(Flow.Publisher<String> lines) {
        CompletableFuture<Boolean> end = new CompletableFuture<>();
        lines.subscribe(new Flow.Subscriber<>() {
            private Flow.Subscription subscription;

            @Override
            public void onSubscribe(Flow.Subscription offered) {
                subscription = offered;
                subscription.request(1);
            }

            @Override
            public void onNext(String line) {
                witness.at("item", null);
                CompletableFuture.delayedExecutor(10, TimeUnit.MILLISECONDS).execute(() -> subscription.request(1));
            }

            @Override
            public void onError(Throwable failure) {
                end.completeExceptionally(failure);
            }

            @Override
            public void onComplete() {
                end.complete(witness.at("end", true));
            }
        });
        return end;
    }
}
