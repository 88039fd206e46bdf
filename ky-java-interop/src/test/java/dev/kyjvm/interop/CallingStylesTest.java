package dev.kyjvm.interop;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.KyException;
import dev.kyjvm.RequestTimeoutException;
import dev.kyjvm.http.Request;
import dev.kyjvm.testing.Reply;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CallingStylesTest extends Served {
    @Test
    void onFinallyRunsAfterAnEarlyCancel() throws Exception {
        serve(Reply.stall());
        CountDownLatch ended = new CountDownLatch(50);
        for (int i = 0; i < 50; i++) {
            api.get("", o -> o.onFinally((failure, call) -> ended.countDown()))
                    .send()
                    .cancel(true);
        }
        assertTrue(ended.await(30, TimeUnit.SECONDS));
    }

    @Test
    void anInterruptedThreadSendsNothing() throws Exception {
        serve(Reply.ok(""));
        var engine = dev.kyjvm.engine.MockEngine.of(dev.kyjvm.engine.MockReply.text(""));
        Thread.currentThread().interrupt();
        assertThrows(CancellationException.class, () -> sent(api.post("", o -> o.engine(engine))));
        assertTrue(Thread.interrupted());
        assertTrue(engine.requests().isEmpty());
    }

    @Test
    void totalTimeoutOfAFutureLeavesAHookThatIgnoresInterrupts() throws Exception {
        serve(Reply.ok(""));
        CompletableFuture<String> token = new CompletableFuture<>();
        Call call = api.get(
                "",
                o -> o.totalTimeout(Duration.ofMillis(50)).init((options, state) -> options.header("T", token.join())));
        assertInstanceOf(
                RequestTimeoutException.class,
                assertThrows(ExecutionException.class, call.send()::get).getCause());
        token.complete("");
    }

    @Test
    void cancellingADerivedFutureClosesTheSocket() throws Exception {
        serve(Reply.stall());
        CompletableFuture<Integer> derived =
                api.get("", o -> o.noTimeout()).text().thenApply(String::trim).thenApply(String::length);
        server.awaitRequests(1);
        assertTrue(derived.cancel(false));
        server.awaitClientClose();
    }

    @Test
    void anInterruptCancelsAndStaysSet() throws Exception {
        serve(Reply.stall());
        Thread caller = Thread.currentThread();
        Call call = api.get(
                "",
                o -> o.beforeRequestAsync((request, state) -> {
                    caller.interrupt();
                    return new CompletableFuture<Request>();
                }));
        assertThrows(CancellationException.class, () -> sent(call));
        assertTrue(Thread.interrupted());
    }

    @Test
    void hooksThatBlockOnOtherCallsStallNothing() throws Exception {
        serve(Reply.ok("ok"));
        int calls = 100;
        CountDownLatch allBlocked = new CountDownLatch(calls);
        Call call = api.get(
                "",
                o -> o.init((options, state) -> {
                    allBlocked.countDown();
                    assertDoesNotThrow(() -> assertTrue(allBlocked.await(30, TimeUnit.SECONDS)));
                    options.header("Token", api.get("token").text().join());
                }));
        Stream.generate(call::text).limit(calls).toList().forEach(text -> assertEquals("ok", text.join()));
    }

    @Test
    void totalTimeoutInterruptsABlockedHook() throws Exception {
        serve(Reply.ok(""));
        Call call = api.get(
                "",
                o -> o.totalTimeout(Duration.ofMillis(50))
                        .init((options, state) -> assertDoesNotThrow(() -> new CountDownLatch(1).await())));
        assertThrows(RequestTimeoutException.class, () -> sent(call));
    }

    @Test
    void aBlockingFailureShowsTheCallersLine() throws Exception {
        serve(Reply.status(404));
        KyException error = assertThrows(KyException.class, () -> sent(api.get("")));
        assertTrue(Arrays.stream(error.getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals("sent")));
    }

    @Test
    void aMistakeFoundLateFailsTheFuture() throws Exception {
        serve(Reply.ok(""));
        CompletableFuture<String> text = api.get("x", o -> o.baseUrl(null)).text();
        assertInstanceOf(
                IllegalArgumentException.class,
                assertThrows(ExecutionException.class, text::get).getCause());
    }
}
