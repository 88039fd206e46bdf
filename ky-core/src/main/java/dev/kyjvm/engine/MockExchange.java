package dev.kyjvm.engine;

import dev.kyjvm.http.Body;
import dev.kyjvm.http.ByteSource;
import dev.kyjvm.http.Request;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a request's body to its end, then plays a reply. */
final class MockExchange implements Exchange {
    private final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Runnable onClose;
    private volatile Scheduler.@Nullable Ticket delay;
    private volatile @Nullable ByteBuffer unread;
    private volatile boolean stalls;

    MockExchange(Runnable onClose) {
        this.onClose = onClose;
    }

    void start(EngineRequest wire, Function<Request, MockReply> server) {
        Request request = Request.of(wire.method(), wire.url()).withHeaders(wire.headers());
        ByteSource body = wire.body();
        CompletableFuture<Request> received = body == null
                ? CompletableFuture.completedFuture(request)
                : drain(body, new ByteArrayOutputStream()).thenApply(bytes -> request.withBody(Body.of(bytes)));
        received.thenApply(server).thenAccept(reply -> schedule(reply, wire)).exceptionally(failure -> {
            head.completeExceptionally(failure);
            return null;
        });
    }

    @Override
    public CompletableFuture<ResponseHead> head() {
        return head;
    }

    @Override
    public CompletableFuture<@Nullable ByteBuffer> read() {
        CompletableFuture<@Nullable ByteBuffer> next = new CompletableFuture<>();
        ByteBuffer chunk = unread;
        unread = null;
        if (chunk != null || !stalls) {
            next.complete(chunk);
        }
        return next;
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            Scheduler.Ticket pending = delay;
            if (pending != null) {
                pending.cancel();
            }
            onClose.run();
        }
    }

    private void schedule(MockReply reply, EngineRequest wire) {
        unread = reply.body.length == 0 || wire.method().equals("HEAD") ? null : ByteBuffer.wrap(reply.body);
        stalls = reply.stalls;
        if (reply.delay.isZero()) {
            reply.complete(head);
        } else {
            delay = wire.scheduler().schedule(reply.delay, () -> reply.complete(head));
        }
    }

    private static CompletableFuture<byte[]> drain(ByteSource body, ByteArrayOutputStream bytes) {
        CompletableFuture<@Nullable ByteBuffer> next = body.read();
        // Chunks that are ready are taken in a loop, since a callback for each would overflow the stack.
        while (next.isDone() && !next.isCompletedExceptionally()) {
            if (!append(next.join(), bytes)) {
                return CompletableFuture.completedFuture(bytes.toByteArray());
            }
            next = body.read();
        }
        return next.thenCompose(chunk ->
                append(chunk, bytes) ? drain(body, bytes) : CompletableFuture.completedFuture(bytes.toByteArray()));
    }

    private static boolean append(@Nullable ByteBuffer chunk, ByteArrayOutputStream bytes) {
        while (chunk != null && chunk.hasRemaining()) {
            bytes.write(chunk.get());
        }
        return chunk != null;
    }
}
