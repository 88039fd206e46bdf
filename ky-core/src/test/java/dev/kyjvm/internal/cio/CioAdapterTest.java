package dev.kyjvm.internal.cio;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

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
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class CioAdapterTest {
    private static final HeldCertificate AUTHORITY =
            new HeldCertificate.Builder().certificateAuthority(0).rsa2048().build();
    private static final int MEBIBYTE = 1 << 20;

    private final Engine engine = new CioAdapter(new HandshakeCertificates.Builder()
            .addTrustedCertificate(AUTHORITY.certificate())
            .build()
            .trustManager());

    @AfterEach
    void close() {
        engine.close();
    }

    @Test
    void sendsTheTargetByteForByte() throws Exception {
        try (TestServer server = TestServer.start(request -> Reply.ok(request.target()))) {
            for (String target : List.of("/100%/a%zz?x=%&y=%2f", "/a//b/?", "/[1]|?b=2&a=1&b=1&flag", "/?a=b?c")) {
                assertEquals(target, get(server.url(target)));
            }
        }
    }

    @Test
    void acceptsOnlyACertificateThatNamesTheHost() throws Exception {
        assertEquals("ok", getOverTls("localhost", "localhost"));
        assertEquals("ok", getOverTls("127.0.0.1", "127.0.0.1", "other.test"));
        assertRejected("localhost");
        assertRejected("localhost", "127.0.0.1");
        assertRejected("localhost", "other.test");
        assertRejected("127.0.0.1", "localhost");
    }

    @Test
    void aWildcardIsOneLabelUnderADomain() {
        assertTrue(HostCheck.matchesName("a.example.com.", "*.Example.com"));
        assertFalse(HostCheck.matchesName("a.b.example.com", "*.example.com"));
        assertFalse(HostCheck.matchesName("example.com", "*.example.com"));
        assertFalse(HostCheck.matchesName("example.com", "*.com"));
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
        AtomicInteger pulled = new AtomicInteger();
        ByteSource endless = source(() -> {
            pulled.incrementAndGet();
            return CompletableFuture.completedFuture(ByteBuffer.allocate(MEBIBYTE));
        });
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Exchange exchange = open("http://127.0.0.1:" + listener.getLocalPort(), endless);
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
            assertTrue(assertThrows(ExecutionException.class, exchange.head()::get)
                    .getMessage()
                    .contains("disk"));
            server.awaitClientClose();
            assertEquals(List.of(), server.received());
        }
    }

    @Test
    void keepsWhateverAnUploadsSourceFailsWith() throws Exception {
        for (Exception cause : List.of(new IllegalStateException("gone"), new CancellationException("gone"))) {
            ByteSource failing = source(() -> CompletableFuture.failedFuture(cause));
            try (TestServer server = TestServer.start(Reply.ok(""));
                    Exchange exchange = open(server.url("/"), failing)) {
                Throwable failure = assertThrows(ExecutionException.class, exchange.head()::get)
                        .getCause();
                assertInstanceOf(IOException.class, failure);
                assertInstanceOf(cause.getClass(), failure.getCause());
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
                "no colon\r\n\r\n",
                "X: " + "x".repeat(9000) + "\r\n\r\n",
                "Transfer-Encoding: chunked\r\n\r\nzz\r\n",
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
            try (Exchange exchange = engine.open(EngineRequest.of(post, empty, 0, (delay, task) -> fail("a timer")))) {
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
        AtomicInteger pulled = new AtomicInteger();
        ByteSource endless = source(() -> {
            pulled.incrementAndGet();
            return CompletableFuture.completedFuture(ByteBuffer.allocate(MEBIBYTE));
        });
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Exchange exchange = open("http://127.0.0.1:" + listener.getLocalPort(), endless);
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

    private void assertRejected(String host, String... names) {
        Throwable failure = assertThrows(ExecutionException.class, () -> getOverTls(host, names));
        assertTrue(Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(CertificateException.class::isInstance));
    }

    private String getOverTls(String host, String... names) throws Exception {
        HeldCertificate.Builder certificate = new HeldCertificate.Builder()
                .commonName(host)
                .signedBy(AUTHORITY)
                .rsa2048();
        Arrays.stream(names).forEach(certificate::addSubjectAlternativeName);
        var tls = new HandshakeCertificates.Builder()
                .heldCertificate(certificate.build())
                .build()
                .sslContext();
        try (TestServer server = TestServer.start(tls.getServerSocketFactory(), request -> Reply.ok("ok"))) {
            return get("https://" + host + ":" + server.port());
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
        return engine.open(
                EngineRequest.of(Request.of("GET", url), body, -1, (delay, task) -> fail("an engine sets no timer")));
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
