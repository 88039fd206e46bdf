package dev.kyjvm.codings;

import static dev.kyjvm.codings.Programs.compress;
import static dev.kyjvm.codings.Programs.decompress;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.NetworkException;
import dev.kyjvm.ResponseSizeException;
import dev.kyjvm.compression.BrotliCoding;
import dev.kyjvm.compression.ZstdCoding;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.http.Body;
import dev.kyjvm.interop.Ky;
import dev.kyjvm.spi.ContentCoding;
import dev.kyjvm.testing.Received;
import dev.kyjvm.testing.Reply;
import dev.kyjvm.testing.TestServer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@EnumSource(Wire.class)
@Timeout(60)
class EachEngineTest {
    private static final byte[] TEXT = Samples.lines(10_000);

    @Parameter
    Wire wire;

    private TestServer server;
    private Engine engine;
    private Ky api;

    @AfterEach
    void stop() throws IOException {
        if (server != null) {
            engine.close();
            server.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"br", "zstd"})
    void aCodingIsOfferedAndDecoded(String coding) throws Exception {
        serve(coded(coding, compress(coding, TEXT)));
        assertArrayEquals(TEXT, api.get("x").bytes().join());
        assertEquals("gzip, deflate, br, zstd", server.received().get(0).header("Accept-Encoding"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"br", "zstd"})
    void aFlushedEventArrivesBeforeTheNextIsSent(String name) {
        ContentCoding coding = name.equals("br") ? new BrotliCoding() : new ZstdCoding();
        // The last is larger than the buffers between the decoder and the reader.
        List<String> sent = List.of("one", "two", "x".repeat(100_000));
        Semaphore heard = new Semaphore(0);
        serve(Reply.chunked("Content-Type: text/event-stream\r\nContent-Encoding: " + name + "\r\n", out -> {
            ByteArrayOutputStream piece = new ByteArrayOutputStream();
            try (OutputStream plain = coding.encoder().open(piece)) {
                for (String data : sent) {
                    plain.write(("data: " + data + "\n\n").getBytes(UTF_8));
                    plain.flush();
                    piece.writeTo(out);
                    piece.reset();
                    heard.acquire();
                }
            }
            piece.writeTo(out);
        }));
        List<String> received = new ArrayList<>();
        api.post("x").events().stream().forEach(event -> {
            received.add(event.data());
            heard.release();
        });
        assertEquals(sent, received);
    }

    @ParameterizedTest
    @ValueSource(strings = {"br", "zstd"})
    void aCutBodyAndTrailingDataAreErrors(String coding) throws Exception {
        byte[] whole = compress(coding, TEXT);
        serve(
                coded(coding, Arrays.copyOf(whole, whole.length - 1)),
                coded(coding, Samples.joined(whole, "garbage".getBytes(UTF_8))));
        for (String reason : List.of("the " + coding + " body is cut short", "other data follows")) {
            String message = assertThrows(
                            NetworkException.class,
                            () -> api.get("x").blocking().bytes())
                    .getMessage();
            assertTrue(message.contains(reason), message);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"br", "zstd"})
    void theSizeLimitCountsDecodedBytes(String coding) throws Exception {
        serve(coded(coding, compress(coding, new byte[2 << 20])));
        assertThrows(
                ResponseSizeException.class,
                () -> api.get("x", o -> o.maxResponseSize(1 << 20)).blocking().bytes());
    }

    @ParameterizedTest
    @ValueSource(strings = {"br", "zstd"})
    void aCompressedRequestIsReadByTheFormatsOwnProgram(String coding) throws Exception {
        serve(Reply.ok(""));
        for (Body body : List.of(Body.of(TEXT), Body.ofStream(new ByteArrayInputStream(TEXT)))) {
            api.post("x", o -> o.body(body).compressRequest(coding)).blocking().send();
        }
        assertEquals(2, server.received().size());
        for (Received request : server.received()) {
            assertEquals(coding, request.header("Content-Encoding"));
            assertTrue(request.body().length < TEXT.length / 3);
            assertArrayEquals(TEXT, decompress(coding, request.body()));
        }
    }

    private void serve(Reply... replies) {
        server = TestServer.start(replies);
        engine = wire.create();
        api = Ky.create(o -> o.baseUrl(server.origin()).engine(engine).retry(0));
    }

    private static Reply coded(String coding, byte[] body) {
        return Reply.status(200).header("Content-Encoding", coding).body(body);
    }
}
