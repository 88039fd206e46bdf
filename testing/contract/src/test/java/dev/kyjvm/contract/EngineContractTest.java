package dev.kyjvm.contract;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.kyjvm.Options;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Request;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
@ParameterizedClass
@EnumSource(Wire.class)
class EngineContractTest {
    private static final int MEBIBYTE = 1 << 20;

    private final Wire wire;
    private final Engine engine;
    private final AtomicInteger pulled = new AtomicInteger();
    private final ByteSource endlessUpload = source(() -> {
        pulled.incrementAndGet();
        return CompletableFuture.completedFuture(ByteBuffer.allocate(MEBIBYTE));
    });

    EngineContractTest(Wire wire) {
        this.wire = wire;
        engine = wire.getCreate().invoke();
    }

    @AfterEach
    void close() {
        engine.close();
    }

    @Test
    void refusesALengthThatIsNotOneNumber() throws Exception {
        for (String length : List.of("x", "-1", "1\r\nContent-Length: 2")) {
            try (TestServer server =
                    TestServer.start(Reply.raw("HTTP/1.0 200 OK\r\nContent-Length: " + length + "\r\n\r\nok"))) {
                assertInstanceOf(
                        IOException.class,
                        assertThrows(ExecutionException.class, () -> get(server.url("/")))
                                .getCause());
            }
        }
    }

    @Test
    void closingADownloadAlwaysClosesItsSocket() throws Exception {
        try (TestServer server = TestServer.start(Reply.status(200).body(new byte[16 * MEBIBYTE]))) {
            for (int i = 0; i < 200; i++) {
                try (Exchange exchange = open(server.url("/"), null)) {
                    exchange.head().get();
                    for (int reads = 0; reads < i % 20; reads++) {
                        assertNotNull(exchange.read().get());
                    }
                }
                server.awaitClientClose();
            }
        }
    }

    @Test
    void closingDuringTheHandshakeClosesTheSocket() throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Exchange exchange = open("https://127.0.0.1:" + listener.getLocalPort(), null);
            try (Socket peer = listener.accept()) {
                peer.setSoTimeout(30_000);
                assertEquals(22, peer.getInputStream().read(), "a TLS handshake record");
                exchange.close();
                assertDoesNotThrow(() -> peer.getInputStream().readAllBytes());
            }
        }
    }

    @Test
    void anUploadRunsOnlyALittleAheadOfTheServer() throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Exchange exchange = open("http://127.0.0.1:" + listener.getLocalPort(), endlessUpload);
                Socket peer = listener.accept()) {
            for (int taken = 1; taken <= 200; taken++) {
                peer.getInputStream().skipNBytes(MEBIBYTE);
                assertTrue(pulled.get() < taken + 64, "pulled " + pulled + " MiB while the server took " + taken);
            }
            assertFalse(exchange.head().isDone());
        }
    }

    @Test
    void anUploadWhoseSourceFailsNeverLooksWhole() throws Exception {
        AtomicBoolean first = new AtomicBoolean(true);
        ByteSource failing = source(() -> first.getAndSet(false)
                ? CompletableFuture.completedFuture(ByteBuffer.allocate(9))
                : CompletableFuture.failedFuture(new IOException("disk")));
        try (TestServer server = TestServer.start(Reply.ok(""));
                Exchange exchange = open(server.url("/"), failing)) {
            assertInstanceOf(
                    IOException.class,
                    assertThrows(ExecutionException.class, exchange.head()::get).getCause());
            server.awaitClientClose();
            assertEquals(List.of(), server.received());
        }
    }

    @Test
    void endsTheExchangeWhateverAnUploadsSourceFailsWith() throws Exception {
        for (Exception cause : List.of(new IllegalStateException("gone"), new CancellationException("gone"))) {
            ByteSource failing = source(() -> CompletableFuture.failedFuture(cause));
            try (TestServer server = TestServer.start(Reply.ok(""));
                    Exchange exchange = open(server.url("/"), failing)) {
                Throwable failure = assertThrows(ExecutionException.class, exchange.head()::get)
                        .getCause();
                assertInstanceOf(IOException.class, failure);

                server.awaitClientClose();
                assertEquals(List.of(), server.received());
            }
        }
    }

    @Test
    void givesNoHeadThatIsCutOrInterim() throws Exception {
        for (String head : List.of(
                "HTTP/1.1 302 Found\r\nLocation: /a\r\n",
                "HTTP/1.1 200 OK\r\nContent-Le",
                "HTTP/1.1 100 Continue\r\n\r\n",
                "HTTP/1.1 101 Switching\r\n\r\n")) {
            try (TestServer server = TestServer.start(Reply.raw(head));
                    Exchange exchange = open(server.url("/"), null)) {
                assertInstanceOf(
                        IOException.class,
                        assertThrows(ExecutionException.class, exchange.head()::get, head)
                                .getCause());
            }
        }
    }

    @Test
    void aBrokenReplyLeaksNoSecret() throws Exception {
        for (String rest : List.of(
                "Content-Length: hunter2\r\n\r\n",
                "X: " + "hunter2".repeat(100_000) + "\r\n\r\n",
                "Transfer-Encoding: chunked\r\n\r\nhunter2\r\n",
                "Content-Length: 9\r\n\r\nshort")) {
            try (TestServer server =
                    TestServer.start(Reply.raw("HTTP/1.1 200 OK\r\nSet-Cookie: id=hunter2\r\n" + rest))) {
                Throwable failure = assertThrows(ExecutionException.class, () -> get(server.url("/?key=hunter2")))
                        .getCause();
                StringWriter trace = new StringWriter();
                assertInstanceOf(IOException.class, failure).printStackTrace(new PrintWriter(trace));
                assertFalse(trace.toString().contains("hunter2"), trace::toString);
            }
        }
    }

    @Test
    void addsNoHeaderOfItsOwnAndDoublesNone() throws Exception {
        ByteSource empty = source(() -> CompletableFuture.completedFuture(null));
        try (TestServer server = TestServer.start(Reply.ok(""))) {
            Request post = Request.of("POST", server.url("/")).withHeader("content-type", "Text/Plain;A=b");
            try (Exchange exchange = engine.open(
                    EngineRequest.of(post, empty, 0, Options.builder().build()))) {
                exchange.head().get();
            }
            var sent = server.received().get(0);
            assertEquals(List.of("Text/Plain;A=b"), sent.headers("Content-Type"));
            assertEquals(List.of("0"), sent.headers("Content-Length"));
            assertNull(sent.header("Accept"));
            assertNull(sent.header("Accept-Charset"));
        }
    }

    @Test
    void aDownloadRunsOnlyALittleAheadOfTheReader() throws Exception {
        AtomicInteger written = new AtomicInteger();
        Reply endless = Reply.stream(out -> {
            out.write("HTTP/1.0 200 OK\r\n\r\n".getBytes(StandardCharsets.ISO_8859_1));
            while (true) {
                out.write(new byte[MEBIBYTE]);
                written.incrementAndGet();
            }
        });
        try (TestServer server = TestServer.start(endless);
                Exchange exchange = open(server.url("/"), null)) {
            exchange.head().get();
            for (long taken = 0;
                    taken < 200L * MEBIBYTE;
                    taken += exchange.read().get().remaining()) {
                assertTrue(written.get() < taken / MEBIBYTE + 64);
            }
        }
    }

    @Test
    void closingTheEngineAbortsItsExchangesAndRefusesMore() throws Exception {
        try (TestServer server = TestServer.start(Reply.ok("").after(Duration.ofHours(1)));
                Exchange exchange = open(server.url("/"), null)) {
            server.awaitRequests(1);
            engine.close();
            assertInstanceOf(
                    IOException.class,
                    assertThrows(ExecutionException.class, exchange.head()::get).getCause());
            server.awaitClientClose();
            assertThrows(IllegalStateException.class, () -> open(server.url("/"), null));
        }
    }

    @Test
    void closingAnUploadThatTheServerIgnoresClosesTheSocket() throws Exception {
        assumeFalse(wire.has(Quirk.SPINS_ON_A_FULL_SOCKET));
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Exchange exchange = open("http://127.0.0.1:" + listener.getLocalPort(), endlessUpload);
                Socket peer = listener.accept()) {
            // Nothing signals that the buffers are full, or that they were dropped, so both are polled.
            int seen;
            do {
                seen = pulled.get();
                Thread.sleep(300);
            } while (seen == 0 || seen != pulled.get());
            exchange.close();
            assertThrows(IOException.class, () -> {
                while (true) {
                    peer.getOutputStream().write(0);
                    Thread.sleep(20);
                }
            });
        }
    }

    private String get(String url) throws Exception {
        try (Exchange exchange = open(url, null)) {
            exchange.head().get();
            StringBuilder text = new StringBuilder();
            for (ByteBuffer chunk = exchange.read().get();
                    chunk != null;
                    chunk = exchange.read().get()) {
                text.append(StandardCharsets.UTF_8.decode(chunk));
            }
            return text.toString();
        }
    }

    private Exchange open(String url, ByteSource body) {
        Exchange exchange = engine.open(EngineRequest.of(
                Request.of(body == null ? "GET" : "PUT", url),
                body,
                -1,
                Options.builder().build()));
        var unused = exchange.head();
        return exchange;
    }

    private static ByteSource source(Supplier<CompletableFuture<ByteBuffer>> chunks) {
        return new ByteSource() {
            @Override
            public CompletableFuture<ByteBuffer> read() {
                return chunks.get();
            }

            @Override
            public void close() {}
        };
    }
}
