package dev.kyjvm.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.CallEvent;
import dev.kyjvm.CallListener;
import dev.kyjvm.CancelSignal;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.Interceptor;
import dev.kyjvm.Options;
import dev.kyjvm.RequestTimeoutException;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.Response;
import dev.kyjvm.interop.Call;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.plugin.auth.Auth;
import dev.kyjvm.plugin.resilience.Hedge;
import dev.kyjvm.testing.Reply;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A blocking call runs the user's code on the thread that waits for it. */
class CallingThreadTest extends OnEachEngine {
    private final ThreadLocal<String> user = new ThreadLocal<>();
    private final Witness witness = new Witness(user::get);

    @BeforeEach
    void logIn() {
        user.set("ann");
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "download", "inputStream", "stream"})
    void everyPlaceSeesTheCallersThreadLocal(String read, @TempDir Path folder) throws Exception {
        serve(Reply.status(503), Reply.ok("a\nb\n"));
        Call call = api.put("", witness::everywhere);
        switch (read) {
            case "text" -> call.blocking().text();
            case "download" -> call.blocking().download(folder.resolve("file"));
            case "stream" ->
                assertEquals(List.of("a", "b"), call.lines().stream().toList());
            default -> {
                try (InputStream in = call.blocking().inputStream()) {
                    assertEquals(4, in.readAllBytes().length);
                }
            }
        }
        witness.assertSaw("ann", Witness.PLACES_OF_A_CALL);
    }

    @Test
    void errorAndParseHooksSeeItToo() {
        serve(Reply.json("1"), Reply.status(404));
        Call call = api.get(
                "",
                o -> o.beforeParse((json, state) -> witness.at("beforeParse", json))
                        .beforeError((error, state) -> witness.at("beforeError", error)));
        assertEquals(1, call.blocking().send().json(Integer.class));
        assertThrows(HttpStatusException.class, call.blocking()::text);
        witness.assertSaw("ann", Set.of("beforeParse", "beforeError"));
    }

    @Test
    void anInterceptorMayWaitForItsOwnFuture() {
        serve(Reply.ok(""));
        Ky authorized = api.extend(o -> o.use(Auth.bearer(user::get)));
        authorized
                .get(
                        "",
                        o -> o.interceptCall((request, chain) -> chain.proceedAsync(request)
                                .thenApply(response -> response)
                                .join()))
                .blocking()
                .send();
        authorized
                .get(
                        "",
                        o -> o.interceptCall((request, chain) ->
                                waitFor(() -> chain.proceedAsync(request).get(1, TimeUnit.MINUTES))))
                .blocking()
                .send();
        assertEquals(List.of("Bearer ann", "Bearer ann"), sentTokens());
    }

    @Test
    void anInterceptorThatWaitsInAnotherWayIsServedByWorkersWithWhatIsCarried() {
        serve(Reply.ok(""));
        Ky authorized = api.extend(o -> o.carry(user).use(Auth.bearer(user::get)));
        List<Interceptor> interceptors = List.of(
                (request, chain) -> (Response)
                        CompletableFuture.anyOf(chain.proceedAsync(request)).join(),
                (request, chain) -> CompletableFuture.supplyAsync(() -> chain.proceed(request))
                        .join());
        interceptors.forEach(interceptor ->
                authorized.get("", o -> o.interceptCall(interceptor)).blocking().send());
        assertEquals(List.of("Bearer ann", "Bearer ann"), sentTokens());
    }

    @Test
    void aHedgeWinsWhileTheFirstRequestsInterceptorHoldsTheThread() {
        serve(Reply.ok("hedge"));
        Thread caller = Thread.currentThread();
        Call call = api.get(
                "",
                o -> o.noTimeout().use(Hedge.after(Duration.ofMillis(20))).interceptHop((request, chain) -> {
                    if (Thread.currentThread().equals(caller)) {
                        block();
                    }
                    return chain.proceed(request);
                }));
        assertEquals("hedge", call.blocking().text());
        assertFalse(Thread.interrupted());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"hook", "hook that keeps the flag", "nested", "token", "listener", "upload", "download", "body"})
    void aTimeoutOrASignalEndsCodeThatBlocksAndLeavesNoInterrupt(String place) {
        serve(Reply.ok("reply"));
        Call timed = api.put("", o -> blockAt(place, () -> {}, o.totalTimeout(Duration.ofMillis(200))));
        assertThrows(RequestTimeoutException.class, timed.blocking()::text);
        assertFalse(Thread.interrupted());

        CancelSignal signal = CancelSignal.create();
        Call cancelled =
                api.put("", o -> blockAt(place, () -> new Thread(signal::cancel).start(), o.cancelSignal(signal)));
        assertThrows(CancellationException.class, cancelled.blocking()::text);
        assertFalse(Thread.interrupted());
    }

    @ParameterizedTest
    @ValueSource(strings = {"hook", "hook that keeps the flag", "nested", "token", "download"})
    void theCallersOwnInterruptCancelsTheCallAndStaysSet(String place) {
        serve(Reply.ok("reply"));
        Thread caller = Thread.currentThread();
        List<Object> inOnFinally = new ArrayList<>();
        Call call = api.put(
                "",
                o -> blockAt(
                        place,
                        caller::interrupt,
                        o.onFinally((failure, state) -> inOnFinally.addAll(
                                List.of(user.get(), Thread.currentThread().isInterrupted())))));
        assertThrows(CancellationException.class, call.blocking()::text);
        assertTrue(Thread.interrupted());
        assertEquals(List.of("ann", false), inOnFinally);
    }

    @Test
    void aHookThatIgnoresItsInterruptDelaysTheTimeoutAndNothingIsSent() {
        serve(Reply.ok(""));
        Call call = api.post(
                "",
                o -> o.totalTimeout(Duration.ofMillis(50)).beforeRequest((request, state) -> {
                    while (!Thread.currentThread().isInterrupted()) {
                        LockSupport.park();
                    }
                    return request;
                }));
        assertThrows(RequestTimeoutException.class, call.blocking()::text);
        assertFalse(Thread.interrupted());
        assertEquals(List.of(), server.received());
    }

    @Test
    void aStreamThatNobodyReadsFreesItsConnectionWhenCancelled() throws Exception {
        serve(Reply.raw("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nx").thenStall());
        CancelSignal signal = CancelSignal.create();
        try (InputStream in =
                api.get("", o -> o.cancelSignal(signal)).blocking().inputStream()) {
            signal.cancel();
            server.awaitClientClose();
            assertInstanceOf(
                    CancellationException.class,
                    assertThrows(IOException.class, in::read).getCause());
        }
    }

    private static void blockAt(String place, Runnable first, Options.Builder options) {
        Supplier<String> blocking = () -> {
            first.run();
            return block();
        };
        switch (place) {
            case "hook" -> options.beforeRequest((request, call) -> request.withHeader("A", blocking.get()));
            case "hook that keeps the flag" ->
                options.beforeRequest((request, call) -> {
                    try {
                        return request.withHeader("A", blocking.get());
                    } catch (IllegalStateException interrupted) {
                        Thread.currentThread().interrupt();
                        return request;
                    }
                });
            case "nested" ->
                options.interceptCall((request, chain) -> chain.proceed(request))
                        .interceptCall(
                                (request, chain) -> chain.proceedAsync(request).join())
                        .interceptHop((request, chain) -> chain.proceed(request.withHeader("A", blocking.get())));
            case "token" -> options.use(Auth.bearer(blocking));
            case "listener" ->
                options.listener(new CallListener() {
                    @Override
                    public void onAttempt(CallEvent.Attempt event) {
                        assertEquals("", blocking.get());
                    }
                });
            case "upload" ->
                options.body(Body.of("text")).onUploadProgress((progress, chunk) -> assertEquals("", blocking.get()));
            case "download" -> options.onDownloadProgress((progress, chunk) -> assertEquals("", blocking.get()));
            default ->
                options.body(Body.ofStreams(
                        () -> new ByteArrayInputStream(new byte[blocking.get().length()])));
        }
    }

    /** Ends only by an interrupt, whose flag it does not set again. */
    private static String block() {
        return waitFor(() -> new CompletableFuture<String>().get());
    }

    private static <T> T waitFor(Callable<T> wait) {
        try {
            return wait.call();
        } catch (Exception failure) {
            throw new IllegalStateException(failure);
        }
    }
}
