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
import dev.kyjvm.interop.WebSocketSession;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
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

    private WebSocketSession open(String path) {
        return api.webSocket(WS.at(path, "").getUrl()).open().join();
    }

    private static Throwable failureOf(CompletableFuture<?> future) {
        return assertThrows(CompletionException.class, future::join).getCause();
    }
}
