package dev.kyjvm.contract.websocket;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.kyjvm.HttpStatusException;
import dev.kyjvm.NetworkException;
import dev.kyjvm.WebSocketClose;
import dev.kyjvm.WebSocketClosedException;
import dev.kyjvm.WebSocketMessage;
import dev.kyjvm.contract.Wire;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.interop.Publishers;
import dev.kyjvm.interop.WebSocketCall;
import dev.kyjvm.interop.WebSocketSession;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Wire.class)
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("FutureReturnValueIgnored") // A close reports what these sends would.
class JavaWebSocketTest {
    private static final WsServer WS = new WsServer();
    private static final List<Integer> ALL = IntStream.range(0, 2000).boxed().toList();

    private final Engine engine;
    private final Ky api;

    record Tick(int price) {}

    JavaWebSocketTest(Wire wire) {
        engine = wire.getCreate().invoke();
        api = Ky.create(o -> o.engine(engine));
    }

    @BeforeEach
    void requireServer() {
        assumeTrue(WS.getAvailable());
    }

    @AfterEach
    void closeEngine() {
        engine.close();
    }

    @AfterAll
    static void stopServer() {
        WS.close();
    }

    @Test
    void messagesLeaveInTheOrderOfTheSends() {
        try (WebSocketSession session = open("echo")) {
            byte[] reused = {1, 2};
            session.send("text");
            session.send(reused);
            reused[0] = 9;
            session.sendJson(new Tick(1));
            session.sendJson(new Tick(2));
            session.sendJson(new Tick(3));

            assertEquals("text", session.receive().join().text());
            assertArrayEquals(new byte[] {1, 2}, session.receive().join().bytes());
            try (Stream<Tick> ticks = session.jsonMessages(Tick.class).stream()) {
                assertEquals(List.of(new Tick(1), new Tick(2)), ticks.limit(2).toList());
            }
            assertEquals(new Tick(3), session.receiveJson(Tick.class).join());
        }
    }

    @Test
    void aReceiveThatTimesOutTakesNoMessage() {
        try (WebSocketSession session = open("obey")) {
            assertInstanceOf(TimeoutException.class, failureOf(session.receive().orTimeout(10, TimeUnit.MILLISECONDS)));
            session.send("kept");
            session.send("close 1000 bye");
            assertEquals(
                    List.of(WebSocketMessage.of("kept")),
                    session.messages().toList().join());
            assertEquals(WebSocketClose.of(1000, "bye"), session.closed().join());
            assertInstanceOf(WebSocketClosedException.class, failureOf(session.send("late")));
        }
    }

    @Test
    void aCallbackMayWaitForAnotherSend() {
        try (WebSocketSession session = open("echo")) {
            session.send("a").thenRun(() -> session.send("b").join()).join();
            session.receive()
                    .thenRun(() -> assertEquals("b", session.receive().join().text()))
                    .join();
        }
    }

    @Test
    void aRefusalFailsTheFuture() {
        CompletableFuture<?> opening =
                api.webSocket(WS.at("echo", "token=t").getUrl()).open();
        assertEquals(
                401,
                assertInstanceOf(HttpStatusException.class, failureOf(opening)).status());
    }

    @Test
    void closeReportsALossThatNobodyHasSeen() {
        WebSocketSession session = open("obey");
        session.send("drop");
        assertThrows(NetworkException.class, session::close);
        session.close();
    }

    @Test
    void aSenderThatRunsAheadIsStoppedAndAnAbortCancelsTheRest() {
        WebSocketSession session = open("stalled");
        List<CompletableFuture<Void>> sends = new ArrayList<>();
        IllegalStateException full = assertThrows(IllegalStateException.class, () -> {
            for (int i = 0; i < 200; i++) {
                sends.add(session.send(new byte[1_000_000]));
            }
        });
        assertTrue(full.getMessage().contains("wait for the future"), full.getMessage());
        session.abort();
        assertThrows(CancellationException.class, sends.get(sends.size() - 1)::join);
        assertThrows(CancellationException.class, session.receive()::join);
        session.close();
    }

    @Test
    void aHandlerSubscribesAgain() {
        try (WebSocketSession session = api.webSocket(WS.at("obey", "").getUrl())
                .onReconnect((again, loss) ->
                        again.send("after " + loss.getClass().getSimpleName()).join())
                .open()
                .join()) {
            session.send("drop");
            assertEquals("after NetworkException", session.receive().join().text());
        }
    }

    @Test
    void aHandlerWhoseConnectionIsLostCannotUseTheNext() {
        CompletableFuture<WebSocketSession> stale = new CompletableFuture<>();
        CompletableFuture<WebSocketSession> outer = new CompletableFuture<>();
        WebSocketCall call = api.webSocket(WS.at("obey", "").getUrl()).onReconnect((again, loss) -> {
            if (stale.complete(again)) {
                again.send("drop").join();
                again.receive().join();
            } else {
                outer.join().send("third").join();
            }
        });
        try (WebSocketSession session = call.open().join()) {
            outer.complete(session);
            session.send("drop");
            assertEquals("third", session.receive().join().text());
            assertInstanceOf(NetworkException.class, failureOf(stale.join().send("late")));
        }
    }

    @Test
    void receivesAreServedInOrderAlsoWhenSomeAreCancelled() {
        try (WebSocketSession session = flood()) {
            List<Integer> numbers = new ArrayList<>();
            while (numbers.size() < ALL.size() - 2) {
                CompletableFuture<WebSocketMessage> cancelled = session.receive();
                CompletableFuture<WebSocketMessage> kept = session.receive();
                if (!cancelled.cancel(true)) {
                    numbers.add(numberOf(cancelled.join()));
                }
                numbers.add(numberOf(kept.join()));
            }
            session.messages()
                    .forEach(message -> numbers.add(numberOf(message)))
                    .join();
            assertEquals(ALL, numbers);
        }
    }

    @Test
    void aReaderThatLeavesTakesNoMessageWithIt() throws Exception {
        try (WebSocketSession session = flood()) {
            Queue<Integer> numbers = new ConcurrentLinkedQueue<>();
            for (int round = 0; round < 50; round++) {
                try (Stream<WebSocketMessage> messages = session.messages().stream()) {
                    numbers.add(numberOf(messages.findFirst().orElseThrow()));
                }
                takeOneAsSubscriber(session, numbers);
            }
            for (int round = 0; round < 200; round++) {
                session.messages()
                        .forEach(message -> numbers.add(numberOf(message)))
                        .cancel(true);
            }
            // A cancelled reader may still be handing over its last message.
            while (numbers.size() < ALL.size()) {
                session.messages()
                        .forEach(message -> numbers.add(numberOf(message)))
                        .get();
            }
            assertEquals(ALL, numbers.stream().sorted().toList());
        }
    }

    private static void takeOneAsSubscriber(WebSocketSession session, Queue<Integer> numbers)
            throws InterruptedException {
        CompletableFuture<Flow.Subscription> served = new CompletableFuture<>();
        Publishers.of(session.messages()).subscribe(new Flow.Subscriber<>() {
            private Flow.Subscription subscription;

            @Override
            public void onSubscribe(Flow.Subscription given) {
                subscription = given;
                given.request(1);
            }

            @Override
            public void onNext(WebSocketMessage message) {
                numbers.add(numberOf(message));
                served.complete(subscription);
            }

            @Override
            public void onError(Throwable failure) {
                served.completeExceptionally(failure);
            }

            @Override
            public void onComplete() {}
        });
        Flow.Subscription subscription = served.join();
        // The publisher meanwhile takes the next message, for which it has no demand.
        Thread.sleep(2);
        subscription.cancel();
    }

    private WebSocketSession flood() {
        return api.webSocket(WS.at("flood", "size=4&count=" + ALL.size()).getUrl())
                .open()
                .join();
    }

    private static int numberOf(WebSocketMessage message) {
        return ByteBuffer.wrap(message.bytes()).getInt();
    }

    private WebSocketSession open(String path) {
        return api.webSocket(WS.at(path, "").getUrl()).open().join();
    }

    private static Throwable failureOf(CompletableFuture<?> future) {
        return assertThrows(CompletionException.class, future::join).getCause();
    }
}
