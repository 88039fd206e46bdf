package dev.kyjvm.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.HttpStatusException;
import dev.kyjvm.KyException;
import dev.kyjvm.NetworkException;
import dev.kyjvm.Pagination;
import dev.kyjvm.http.Body;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Request;
import dev.kyjvm.testing.Reply;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class StreamingTest extends Served {
    private static final Reply HALF = Reply.raw("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\na\nb\n");

    record Page(List<String> names, @Nullable String next) {}

    @Test
    void anInputStreamOpensAtTheHeadersAndClosingFreesTheConnection() throws Exception {
        try (ResponseStream in = served(Reply.raw("HTTP/1.1 201 OK\r\nContent-Length: 9\r\n\r\n")
                        .thenStall())
                .get("x")
                .blocking()
                .inputStream()) {
            assertEquals(201, in.response().status());
        }
        server.awaitClientClose();
    }

    @Test
    void anInputStreamThrowsOnAnErrorStatusAndOnACut() throws Exception {
        BlockingCall call = served(Reply.status(404), HALF).get("x").blocking();
        assertThrows(HttpStatusException.class, call::inputStream);
        try (InputStream in = call.inputStream()) {
            assertEquals("a\nb\n", new String(in.readNBytes(4), UTF_8));
            assertInstanceOf(
                    NetworkException.class,
                    assertThrows(IOException.class, in::read).getCause());
            assertThrows(IOException.class, in::read);
        }
    }

    @Test
    void anInterruptEndsABlockingStream() throws Exception {
        Iterator<String> lines =
                served(HALF.thenStall()).get("x").lines().stream().iterator();
        assertEquals("ab", lines.next() + lines.next());
        Thread.currentThread().interrupt();
        assertThrows(CancellationException.class, lines::hasNext);
        assertTrue(Thread.interrupted());
        server.awaitClientClose();
    }

    @Test
    void aCallbacksExceptionEndsTheCall() throws Exception {
        RuntimeException own = new IllegalStateException();
        CompletableFuture<Void> run = served(HALF.thenStall()).get("x").lines().forEach(line -> {
            throw own;
        });
        assertSame(own, assertThrows(ExecutionException.class, run::get).getCause());
        server.awaitClientClose();
    }

    @Test
    void aPublisherSendsNoMoreThanWasRequestedAndRefusesABadRequest() throws Exception {
        BlockingQueue<Object> signals = new LinkedBlockingQueue<>();
        CountDownLatch secondIsRead = new CountDownLatch(2);
        Items<String> lines = served(HALF.thenStall())
                .get(
                        "x",
                        o -> o.transformChunk(String.class, (line, call) -> {
                            secondIsRead.countDown();
                            return line;
                        }))
                .lines();
        Publishers.of(lines).subscribe(new Flow.Subscriber<String>() {
            @Override
            public void onSubscribe(Flow.Subscription subscription) {
                signals.add(subscription);
            }

            @Override
            public void onNext(String line) {
                signals.add(line);
            }

            @Override
            public void onError(Throwable failure) {
                signals.add(failure);
            }

            @Override
            public void onComplete() {
                signals.add("complete");
            }
        });
        Flow.Subscription subscription = (Flow.Subscription) signals.take();
        subscription.request(1);
        secondIsRead.await();
        subscription.request(0);
        assertEquals("a", signals.take());
        assertInstanceOf(IllegalArgumentException.class, signals.take());
        server.awaitClientClose();
    }

    @Test
    void hooksWrapTheSourceAndMapItems() throws Exception {
        AtomicBoolean closed = new AtomicBoolean();
        Ky client = served(Reply.ok("1\n2\n"))
                .extend(o -> o.beforeStream((source, call) -> new ByteSource() {
                            @Override
                            public CompletableFuture<ByteBuffer> read() {
                                return source.read()
                                        .thenApply(chunk -> chunk == null
                                                ? null
                                                : UTF_8.encode(UTF_8.decode(chunk)
                                                        .toString()
                                                        .replace('2', '5')));
                            }

                            @Override
                            public void close() {
                                closed.set(true);
                            }
                        })
                        .transformChunkAsync(
                                Integer.class, (number, call) -> CompletableFuture.supplyAsync(() -> number * 10)));
        assertEquals(
                List.of(10, 50),
                client.get("x").jsonLines(Integer.class).toList().join());
        assertTrue(closed.get());
    }

    @Test
    void pagesOfAReadyMadeRequestKeepItsHeaders() throws Exception {
        Ky client = served(Reply.json("{\"names\":[\"a\"],\"next\":\"/y\"}"), Reply.json("{\"names\":[\"b\"]}"));
        Items<String> names = client.request(Request.of("GET", server.url("/x")).withHeader("X-Own", "1"))
                .paginate(Pagination.of(Page.class, Page::names).withNextUrl((page, response) -> page.next()));
        assertEquals(List.of("a", "b"), names.toList().join());
        assertEquals("1", server.received().get(1).header("X-Own"));
    }

    @Test
    void anUploadedStreamIsClosed() throws Exception {
        CountDownLatch closed = new CountDownLatch(2);
        Supplier<InputStream> streams = () -> new ByteArrayInputStream(new byte[9]) {
            @Override
            public void close() {
                closed.countDown();
            }
        };
        Ky client = served(Reply.ok(""));
        client.post("x", o -> o.body(Body.ofStream(streams.get()))).blocking().send();
        assertThrows(
                KyException.class,
                client.post("x", o -> o.body(Body.ofStream(streams.get(), 3))).blocking()::send);
        assertTrue(closed.await(30, TimeUnit.SECONDS));
    }

    private Ky served(Reply... replies) throws Exception {
        serve(replies);
        return api;
    }
}
